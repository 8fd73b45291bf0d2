// Package cuts solves the capacitated problem by branch-and-cut on the model of Laporte and Nobert (1983).
package cuts
