package scenario

import (
	"math"

	"github.com/shopspring/decimal"
)

type (
	// Number is an exact decimal. The zero value is 0.
	Number = decimal.Decimal
	// Optional is a Number that may be left out. The zero value is left out.
	Optional = decimal.NullDecimal
)

// Int returns a whole Number.
func Int(n int) Number { return decimal.NewFromInt(int64(n)) }

// Some returns an Optional that is set.
func Some(n Number) Optional { return decimal.NewNullDecimal(n) }

func sameNumber(a, b Number) bool { return a == b || a.Equal(b) }

func sameOptional(a, b Optional) bool { return a.Valid == b.Valid && sameNumber(a.Decimal, b.Decimal) }

func orElse(o Optional, fallback Number) Number {
	if o.Valid {
		return o.Decimal
	}
	return fallback
}

// maxExponent bounds a number's power of ten, since arithmetic on 1e999999999 would not end.
const maxExponent = 40

func tame(n Number) bool {
	return n.Exponent() >= -maxExponent && n.Exponent() <= maxExponent && (n.IsZero() || n.NumDigits() <= maxExponent)
}

// split returns n as digits times ten to the exponent, without trailing zeros. Past 18 digits it rounds.
func split(n Number) (digits int64, exponent int) {
	if n.IsZero() {
		return 0, 0
	}
	if extra := int32(n.NumDigits() - 18); extra > 0 {
		n = n.Round(-n.Exponent() - extra)
	}
	digits, exponent = n.CoefficientInt64(), int(n.Exponent())
	for digits != 0 && digits%10 == 0 {
		digits, exponent = digits/10, exponent+1
	}
	return digits, exponent
}

// decimals returns how many digits n needs after the point.
func decimals(n Number) int {
	_, exponent := split(n)
	return max(-exponent, 0)
}

// toFloat is a fast Number.InexactFloat64.
func toFloat(n Number) float64 {
	digits, exponent := split(n)
	return unscale(digits, -exponent)
}

// scale returns n in units of ten to the minus places, rounded down, and at most tooLarge.
func scale(n Number, places int) int64 {
	digits, exponent := split(n)
	for exponent += places; exponent < 0 && digits != 0; exponent++ {
		digits /= 10
	}
	for ; exponent > 0 && digits != 0 && digits < tooLarge; exponent-- {
		digits *= 10
	}
	return min(digits, tooLarge)
}

// tooLarge is where scale stops: far past any total that a valid problem can reach.
const tooLarge = 1 << 58

func unscale(v int64, places int) float64 {
	if places < 0 {
		return float64(v) * math.Pow10(-places)
	}
	return float64(v) / math.Pow10(places)
}
