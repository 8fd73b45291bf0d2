package worker

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"milkrun/solver"
)

func init() {
	// A parent prints its child's process id once that has found a plan.
	roles["parent"] = func() {
		os.Unsetenv(roleVariable)
		_, err := Solve(context.Background(), endless(), atFirstPlan(func(u Update) { fmt.Println(u.Pid) }))
		panic(err)
	}
	// A noisy child writes to its standard output as C code would, once that is no longer the pipe it began as.
	roles["noisy"] = func() {
		began, _ := os.Readlink("/proc/self/fd/1")
		go func() {
			for range time.Tick(100 * time.Microsecond) {
				if now, _ := os.Readlink("/proc/self/fd/1"); now != began {
					_, _ = syscall.Write(1, []byte("Running HiGHS\n"))
				}
			}
		}()
	}
}

func signalChild(t *testing.T, pid int, signal syscall.Signal) {
	t.Helper()
	if err := syscall.Kill(pid, signal); err != nil {
		t.Error(err)
	}
}

func expectGone(t *testing.T, pid int) {
	t.Helper()
	for range 1000 {
		if stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid)); err != nil || strings.Contains(string(stat), ") Z ") {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	signalChild(t, pid, syscall.SIGKILL)
	t.Error("the child is still there")
}

func TestAChildThatCannotAnswerIsKilledAndItsPlanKept(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	last, err := Solve(ctx, endless(), atFirstPlan(func(u Update) {
		signalChild(t, u.Pid, syscall.SIGSTOP)
		stop()
	}))
	if err != nil || !last.Stopped || last.Result.Status != solver.Feasible {
		t.Errorf("got %+v, %v", last, err)
	}
	expectGone(t, last.Pid)
}

func TestNeitherCtrlCNorPrintingDisturbsTheChild(t *testing.T) {
	t.Setenv(roleVariable, "noisy")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	last, err := Solve(ctx, endless(), atFirstPlan(func(u Update) {
		signalChild(t, u.Pid, syscall.SIGINT)
		time.AfterFunc(400*time.Millisecond, stop)
	}))
	if err != nil || last.Result.Status != solver.Feasible {
		t.Errorf("got %+v, %v", last, err)
	}
}

func TestEvenAStuckChildDoesNotOutliveItsParent(t *testing.T) {
	parent := exec.Command(os.Args[0])
	parent.Env = append(os.Environ(), roleVariable+"=parent")
	out, err := parent.StdoutPipe()
	if err != nil || parent.Start() != nil {
		t.Fatal("cannot start the parent")
	}
	var pid int
	if _, err = fmt.Fscan(out, &pid); err == nil {
		signalChild(t, pid, syscall.SIGSTOP)
	}
	_ = parent.Process.Kill()
	_ = parent.Wait()
	if err != nil {
		t.Fatal(err)
	}
	expectGone(t, pid)
}
