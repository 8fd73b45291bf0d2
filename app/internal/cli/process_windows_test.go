package cli

import (
	"bufio"
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/sys/windows"

	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
)

// program returns the command that runs a command line in a process of its own: by the program that MILKRUN_INSTALLED
// names, or else by this one.
func program(t *testing.T, line string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	testkit.Must(t, err)
	cmd := exec.CommandContext(t.Context(), cmp.Or(os.Getenv("MILKRUN_INSTALLED"), self), strings.Fields(line)...)
	cmd.Env = append(os.Environ(), programVariable+"=1")
	return cmd
}

func childOf(t *testing.T, parent *exec.Cmd) windows.Handle {
	t.Helper()
	all, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPPROCESS, 0)
	testkit.Must(t, err)
	t.Cleanup(func() { testkit.Must(t, windows.CloseHandle(all)) })
	entry := windows.ProcessEntry32{Size: uint32(unsafe.Sizeof(windows.ProcessEntry32{}))}
	for int(entry.ParentProcessID) != parent.Process.Pid || windows.UTF16ToString(entry.ExeFile[:]) != filepath.Base(parent.Path) {
		testkit.Must(t, windows.Process32Next(all, &entry))
	}
	child, err := windows.OpenProcess(windows.PROCESS_SUSPEND_RESUME|windows.SYNCHRONIZE, false, entry.ProcessID)
	testkit.Must(t, err)
	return child
}

func TestEvenAFrozenSolverDiesWithItsParentOnWindows(t *testing.T) {
	testkit.Tidy(t)
	desk(t)
	cmd := program(t, "solve city.csv --capacity 100 --time-limit 2m")
	stderr, err := cmd.StderrPipe()
	testkit.Must(t, err)
	testkit.Must(t, cmd.Start())
	for progress := bufio.NewScanner(stderr); progress.Scan() && !strings.Contains(progress.Text(), " best "); {
	}
	child := childOf(t, cmd)
	status, _, _ := windows.NewLazySystemDLL("ntdll.dll").NewProc("NtSuspendProcess").Call(uintptr(child))
	testkit.Equal(t, status, 0)
	testkit.Must(t, cmd.Process.Kill())
	_ = cmd.Wait() // It was killed.
	event, err := windows.WaitForSingleObject(child, 30_000)
	testkit.Must(t, err)
	testkit.Equal(t, event, windows.WAIT_OBJECT_0)
}

func TestAReaderThatHasHadEnoughIsNoFailureOnWindows(t *testing.T) {
	testkit.Tidy(t)
	desk(t)
	reader, writer, err := os.Pipe()
	testkit.Must(t, err)
	defer writer.Close()
	testkit.Must(t, reader.Close())
	cmd := program(t, "solve cross.vrp -o plan.sol")
	cmd.Stdout = writer
	testkit.Must(t, cmd.Run())
	run(t, exitOK, "check cross.vrp plan.sol")
}

func TestAMapIsPreparedInTheLocalCacheAndDrivenOnWindows(t *testing.T) {
	testkit.Tidy(t)
	village(t)
	cache := t.TempDir()
	t.Setenv("LocalAppData", cache)
	testkit.Must(t, os.Rename("village.osm.pbf", "région.osm.pbf"))
	for _, trip := range [][2]string{
		{"solve orders.csv --map région.osm.pbf -o day.milkrun", "0.80 km"},
		{"solve day.milkrun --profile truck -o routes.svg", "1.20 km"},
	} {
		out, err := program(t, trip[0]).CombinedOutput()
		testkit.Says(t, string(out), "Proved optimal", trip[1])
		testkit.Must(t, err)
	}
	testkit.Says(t, testkit.Read(t, "routes.svg"), "<image", "© OpenStreetMap contributors")
	_, err := os.Stat(filepath.Join(cache, "milkrun", "maps"))
	testkit.Must(t, err)
}

func TestAFileThatIsOpenElsewhereIsNamedAndLeftWholeOnWindows(t *testing.T) {
	testkit.Tidy(t)
	desk(t)
	// Excel lets others read. A viewer may let them write too, but not replace the file.
	for _, shared := range []uint32{windows.FILE_SHARE_READ, windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE} {
		for _, name := range []string{"routes.xlsx", "day.milkrun"} {
			testkit.Put(t, name, "yesterday's")
			held, err := windows.CreateFile(windows.StringToUTF16Ptr(name), windows.GENERIC_READ, shared, nil, windows.OPEN_EXISTING, 0, 0)
			testkit.Must(t, err)
			if name == "day.milkrun" {
				testkit.Refuses(t, files.Save(name, scenario.New()), name+": it is open in another program")
			} else {
				testkit.Says(t, run(t, exitBadInput, "solve cross.vrp -o "+name).stderr, name+": it is open in another program")
			}
			kept, err := files.ReadFile(name)
			testkit.Must(t, err)
			testkit.Equal(t, string(kept), "yesterday's")
			testkit.Must(t, windows.CloseHandle(held))
		}
	}
}
