// Package compact solves the routing models of polynomial size with HiGHS.
package compact
