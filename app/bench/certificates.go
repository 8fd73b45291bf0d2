package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

// certificates solves each instance by bcp with and without a certificate, and verifies that.
func (b *bench) certificates() error {
	days, err := b.townDays(40)
	for _, set := range [][]instance{b.classesABEP(), b.shortSolomon(), days} {
		if set = slices.DeleteFunc(set, func(in instance) bool { return !b.only.MatchString(in.name()) }); err == nil && len(set) > 0 {
			err = b.certify(set)
		}
	}
	return err
}

func (b *bench) certify(set []instance) error {
	const limit = 5 * time.Minute
	var plain, written, checked time.Duration
	certificate := filepath.Join(b.scratch, "certificate.proof")
	b.header("instance", "certified", "cost", "bound", "kB", "MB to check", "bcp", "with a certificate", "verify")
	for _, in := range set {
		without, err := b.solve(in, limit, "--method", "bcp")
		if err != nil {
			return err
		}
		with, err := b.solve(in, limit, "--method", "bcp", "--certificate", certificate)
		if err != nil {
			return err
		}
		proved, size, err := b.verify(in, certificate)
		if err != nil {
			return err
		}
		fault := proved.fault(in)
		if in.value == 0 && proved.exit == 0 { // Nothing is published.
			fault = ""
		}
		plain, written, checked = plain+without.cpu, written+with.cpu, checked+proved.cpu
		b.row(cmp.Or(fault, meets(proved.Status == "optimal")), in.name(), proved.Status, number(proved.Cost), number(proved.Bound),
			fmt.Sprint(size/1000), megabytes(proved.memory), seconds(without.cpu), seconds(with.cpu), seconds(proved.cpu))
	}
	b.conclude(written <= 2*plain, "%s s with certificates, against %s s without (at most twice)", seconds(written), seconds(plain))
	b.conclude(checked <= 10*plain, "%s s to check them (at most ten times the solve)", seconds(checked))
	return nil
}

// verify checks a certificate and removes it. One that is refused has the reason as its status.
func (b *bench) verify(in instance, certificate string) (a answer, size int64, err error) {
	file, err := b.path(in)
	if err != nil {
		return a, 0, err
	}
	if info, err := os.Stat(certificate); err == nil {
		size = info.Size()
		defer os.Remove(certificate)
	}
	var stdout bytes.Buffer
	cmd := exec.Command(b.program, append([]string{"verify", file, certificate, "--json", "--quiet"}, in.flags...)...)
	cmd.Stdout = &stdout
	if a.usage, err = measure(cmd, nil); err != nil {
		return a, 0, err
	}
	var refusal struct{ Reason string }
	if json.Unmarshal(stdout.Bytes(), &a) != nil || json.Unmarshal(stdout.Bytes(), &refusal) != nil || a.exit != 0 {
		a.Status = "refused: " + refusal.Reason
	}
	return a, size, nil
}
