package desk

import (
	"bytes"
	"context"
	"errors"
	"io"
	"time"

	"milkrun/app/internal/files"
	"milkrun/app/internal/loop"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/app/internal/worker"
	"milkrun/solver"
)

// checkable reports whether the document's result claims something that a certificate could prove.
func (s *Search) checkable() bool {
	f := s.d.Now
	return s.possible() && f.Answered() && !f.Carried() && !f.Result.Edited && (f.Result.HasBound || f.Result.Status == solver.Infeasible)
}

// checkProof proves the result again with a certificate, which verify then checks.
func (s *Search) checkProof() {
	if s.start(toCheck); s.Running == nil {
		return
	}
	s.Running.Checking = "Writing out the proof"
	if warning := verdict.Uncertified(solver.Uncertified(s.d.Now.Compiled.Problem)); warning != "" {
		s.tell(warning)
	}
	s.d.On.Change.Send()
}

// verify checks the certificate of a search that has ended. The run goes on meanwhile, so that Stop and edits end it.
func (s *Search) verify(run *Run, last worker.Update) {
	if s.Running != run {
		return
	}
	d, compiled := s.d, s.d.Now.Compiled
	ctx, stop := context.WithCancel(context.Background())
	run.stop, run.Stopping, run.Checking = stop, false, "Checking the proof"
	s.progress(run, last)
	shares := loop.Merge(d.Post, 120*time.Millisecond, func(batch []int) {
		run.Checking = "Checking the proof, " + words.Count(batch[len(batch)-1]) + "% done"
	})
	s.children.Go(func() {
		defer stop()
		claim, err := solver.Verify(ctx, compiled.Problem, bytes.NewReader(last.Certificate.Data), solver.Options{}, func(done, all int) { shares.Send(100 * done / all) })
		d.Post(func() {
			if s.Running == run {
				s.dropNotices()
				s.finish(run, last, nil)
				s.conclude(claim, last.Certificate.Data, err)
			}
		})
	})
}

// conclude notes in the result what its certificate proves, or says why it proves nothing.
func (s *Search) conclude(claim solver.Claim, certificate []byte, refusal error) {
	d := s.d
	switch {
	case errors.Is(refusal, context.Canceled):
		s.tell("The check was stopped, so the proof has not been checked.")
	case errors.Is(refusal, solver.ErrTooLargeToVerify):
		s.tell("This proof is too large to check here. Save it, and give “milkrun verify” more memory.", s.saving(certificate))
	case refusal != nil:
		d.Prompt.Ask("The proof did not pass its check", "The checker says: "+refusal.Error()+
			".\n\nThe routes keep every rule, but do not rely on the bound. This is a fault in Milkrun; please report it with the scenario.",
			s.saving(certificate), prompt.Action{Label: "OK", Primary: true})
	default:
		r := *d.Current().Result
		r.Checked = d.Now.Compiled.Proved(&r, claim)
		d.doc.SetResult(&r)
		d.changed()
		s.tell(verdict.Checked(&r, d.Now.Units()), s.saving(certificate))
	}
}

func (s *Search) saving(certificate []byte) prompt.Action {
	return prompt.Action{Label: "Save the certificate…", Do: func() {
		s.d.Prompt.ChooseSave("Save the certificate", s.d.File.Stem()+".proof", []string{".proof"}, func(path string) {
			s.d.Export.run(&Notice{Text: "Wrote the certificate. “milkrun verify” checks it against the saved scenario."}, "The certificate was not written",
				func(context.Context) ([]string, error) {
					return nil, files.WriteFile(path, func(w io.Writer) error {
						_, err := w.Write(certificate)
						return err
					})
				})
		})
	}}
}
