package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/app/internal/worker"
	"milkrun/solver"
)

type verifyFlags struct {
	input       inputFlags
	timeLimit   timeValue
	memoryLimit memoryValue
}

func (s *session) verifyCommand() *cobra.Command {
	f := &verifyFlags{timeLimit: timeValue(time.Hour)}
	cmd := s.command(&cobra.Command{
		Use:   "verify FILE CERTIFICATE",
		Short: "Check a proof that solve has written",
		Long: `Verify checks a certificate from solve --certificate against the problem in FILE, in exact arithmetic and with none of
the solver's code. The exit status is 0 if it proves what it claims, and 3 if not. Give the flags that it was made under.`,
		Example: `  milkrun solve day.milkrun --certificate day.proof
  milkrun verify day.milkrun day.proof`,
	}, func(ctx context.Context, args []string) error { return s.verify(ctx, args[0], args[1], f) })
	cmd.Flags().VarP(&f.timeLimit, "time-limit", "t", "refuse a certificate that takes longer than this to check")
	cmd.Flags().Var(&f.memoryLimit, "memory-limit", "refuse a certificate that takes more than this to check (default 2GB)")
	s.addJSON(cmd)
	f.input.add(cmd)
	return cmd
}

func (s *session) verify(ctx context.Context, path, certificatePath string, f *verifyFlags) error {
	f.input.warnLater = true
	problem, err := s.load(ctx, path, &f.input)
	if err != nil {
		return err
	}
	compiled, err := compileProblem(problem)
	if err != nil {
		return err
	}
	file, err := os.Open(certificatePath)
	if err != nil {
		return files.Named(certificatePath, err)
	}
	defer file.Close()
	progress := s.newTicker()
	limits := solver.Options{TimeLimit: time.Duration(f.timeLimit), MemoryLimit: int64(f.memoryLimit)}
	claim, refusal := solver.Verify(ctx, compiled.Problem, file, limits, progress.job("Lines checked"))
	progress.clear()
	var reason string
	switch {
	case refusal == nil:
	case ctx.Err() != nil:
		return errStopped
	case errors.Is(refusal, context.DeadlineExceeded):
		reason = "it could not be checked in time; see --time-limit"
	case errors.Is(refusal, solver.ErrTooLargeToVerify):
		reason = refusal.Error() + "; see --memory-limit"
	case errors.Is(refusal, solver.ErrOtherProblem):
		reason = refusal.Error() + ", or was made with other flags"
	default:
		reason = refusal.Error()
	}
	if refusal != nil {
		s.status = exitInfeasible
	}
	r := compiled.Claimed(claim)
	switch {
	case s.json:
		return s.printVerifyJSON(problem, r, claim, reason)
	case refusal != nil:
		s.say("The certificate is refused: " + reason + ".")
	default:
		s.say("The certificate is valid · " + verdict.Headline(r, compiled.Units))
		s.say(verdict.Explanation(r, compiled.Units))
		if r.Status != solver.Optimal && r.Status != solver.Infeasible && claim.Ignored != nil {
			s.say("It makes no use of " + words.List(claim.Ignored, "or") + ".")
		}
		s.warn(problem, true)
	}
	return nil
}

func (s *session) printVerifyJSON(problem *scenario.Scenario, r *scenario.Result, claim solver.Claim, reason string) error {
	out := struct {
		Valid    bool          `json:"valid"`
		Status   solver.Status `json:"status"`
		Cost     *float64      `json:"cost"`
		Bound    *float64      `json:"bound"`
		RankOpen bool          `json:"rank_open,omitempty"`
		Ignored  []string      `json:"ignored,omitempty"`
		Reason   string        `json:"reason,omitempty"`
		Warnings []string      `json:"warnings,omitempty"`
	}{Valid: reason == "", Status: r.Status, RankOpen: r.RankOpen, Ignored: claim.Ignored, Reason: reason, Warnings: verdict.Caveats(problem)}
	if r.Plan != nil {
		out.Cost = &r.Cost
	}
	if out.Valid && !claim.Infeasible {
		out.Bound = &r.Bound
	}
	encoder := json.NewEncoder(s.Stdout)
	encoder.SetIndent("", "  ")
	return unprinted(encoder.Encode(out))
}

// prepareCertificate refuses a certificate that could not be made or written, and warns of one that will prove less.
func (s *session) prepareCertificate(path string, compiled *compile.Compiled, options solver.Options, others []output, inputs []string) error {
	if err := options.Certifiable(); err != nil {
		return fmt.Errorf("--certificate: %w", err)
	}
	if extension(path) == files.Extension {
		return fmt.Errorf("cannot write %s: a certificate is not a scenario; end its name in .proof", path)
	}
	paths := []string{path}
	for _, o := range others {
		paths = append(paths, o.path)
	}
	if warning := verdict.Uncertified(solver.Uncertified(compiled.Problem)); warning != "" {
		s.note("Warning: " + warning)
	}
	return checkPaths(paths, inputs)
}

// writeCertificate writes the search's certificate, if one was asked for, and says if it claims less than the result.
func (s *session) writeCertificate(path string, compiled *compile.Compiled, last worker.Update) error {
	if path == "" {
		return nil
	}
	if last.Certificate == nil {
		return failure{fmt.Errorf("the search ended without a certificate, so %s is not written", path)}
	}
	err := s.wrote(path, files.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(last.Certificate.Data)
		return err
	}))
	if proved := compiled.Proved(last.Result, last.Certificate.Claim); err == nil && !proved.Whole {
		s.note("  It claims " + words.If(proved.Bound > 0, "only a bound of "+compiled.Units.Cost(proved.Bound)) + words.If(proved.Bound == 0, "no bound") + ".")
	}
	return err
}
