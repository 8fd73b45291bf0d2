// Package diagnose says why a problem has no plan, and what would mend it.
package diagnose
