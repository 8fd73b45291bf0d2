// Package highs is a thin binding to the C API of the HiGHS LP and MIP solver, loaded at run time. It is the only
// package that touches C.
//
// The published Go binding, github.com/lanl/highs, has no callbacks, which live bounds and multi-cut separation need.
package highs

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"
)

// api holds the C functions, which load fills in. Slices pass as pointers to their first element.
var api struct {
	version        func() string
	versionMajor   func() int32
	versionMinor   func() int32
	create         func() uintptr
	destroy        func(h uintptr)
	sizeofInt      func(h uintptr) int32
	setBool        func(h uintptr, name string, v int32) int32
	setInt         func(h uintptr, name string, v int32) int32
	setDouble      func(h uintptr, name string, v float64) int32
	setString      func(h uintptr, name, v string) int32
	intInfo        func(h uintptr, name string, v *int32) int32
	int64Info      func(h uintptr, name string, v *int64) int32
	doubleInfo     func(h uintptr, name string, v *float64) int32
	addRows        func(h uintptr, n int32, lower, upper []float64, nz int32, start, index []int32, value []float64) int32
	addCols        func(h uintptr, n int32, cost, lower, upper []float64, nz int32, start, index []int32, value []float64) int32
	deleteRows     func(h uintptr, n int32, set []int32) int32
	deleteCols     func(h uintptr, n int32, set []int32) int32
	rowBounds      func(h uintptr, n int32, set []int32, lower, upper []float64) int32
	colBounds      func(h uintptr, n int32, set []int32, lower, upper []float64) int32
	colCosts       func(h uintptr, n int32, set []int32, cost []float64) int32
	integrality    func(h uintptr, n int32, set, kind []int32) int32
	numNz          func(h uintptr) int32
	getCols        func(h uintptr, from, to int32, n *int32, cost, lower, upper []float64, nz *int32, start, index []int32, value []float64) int32
	run            func(h uintptr) int32
	clearSolver    func(h uintptr) int32
	modelStatus    func(h uintptr) int32
	objective      func(h uintptr) float64
	getSolution    func(h uintptr, value, reduced, activity, dual []float64) int32
	setSolution    func(h uintptr, value, activity, reduced, dual []float64) int32
	getBasis       func(h uintptr, cols, rows []BasisStatus) int32
	setBasis       func(h uintptr, cols, rows []BasisStatus) int32
	dualRay        func(h uintptr, has *int32, ray []float64) int32
	setCallback    func(h, callback, data uintptr) int32
	startCallback  func(h uintptr, kind int32) int32
	stopCallback   func(h uintptr, kind int32) int32
	callbackItem   func(out unsafe.Pointer, name string) unsafe.Pointer
	callbackAnswer func(in unsafe.Pointer, n int32, value []float64) int32
}

// Version loads the library if need be, and returns its version or an error that says how to get it.
func Version() (string, error) {
	if _, err := load(); err != nil {
		return "", err
	}
	return api.version(), nil
}

// load returns the handle of the library.
var load = sync.OnceValues(func() (uintptr, error) {
	var problems []error
	for _, path := range candidates() {
		lib, err := open(path)
		if err == nil {
			err = bind(lib)
		}
		if err == nil {
			return lib, nil
		}
		if _, absent := os.Stat(path); absent == nil || path == os.Getenv("MILKRUN_HIGHS") {
			problems = append(problems, fmt.Errorf("%s: %w", path, err))
		}
	}
	remedy := "run \"make build\" in the source folder, or take " + fileName() +
		" from the highspy 1.15.1 wheel on PyPI and put it beside the program or name it in MILKRUN_HIGHS"
	if runtime.GOOS == "windows" {
		remedy = fileName() + " belongs beside the program, so unpack the whole zip or install Milkrun again"
	}
	advice := errors.New("the HiGHS library, which proofs need, was not found: " + remedy)
	return 0, errors.Join(append([]error{advice}, problems...)...)
})

func fileName() string {
	switch runtime.GOOS {
	case "darwin":
		return "libhighs.1.dylib"
	case "windows":
		return "highs.dll"
	}
	return "libhighs.so.1"
}

// candidates lists where to look: MILKRUN_HIGHS (the file or its folder), beside the program, in ../lib/milkrun, and
// then wherever the system looks.
func candidates() []string {
	var paths []string
	if named := os.Getenv("MILKRUN_HIGHS"); named != "" {
		if info, err := os.Stat(named); err == nil && info.IsDir() {
			named = filepath.Join(named, fileName())
		}
		paths = append(paths, named)
	}
	if exe, err := os.Executable(); err == nil {
		if resolved, err := filepath.EvalSymlinks(exe); err == nil {
			exe = resolved
		}
		dir := filepath.Dir(exe)
		paths = append(paths, filepath.Join(dir, fileName()), filepath.Join(dir, "..", "lib", "milkrun", fileName()))
	}
	return append(paths, fileName())
}

func register[F any](lib uintptr, fn *F, name string) { purego.RegisterLibFunc(fn, lib, "Highs_"+name) }

func bind(lib uintptr) (err error) {
	defer func() { // purego panics on a missing symbol.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("not a usable HiGHS library: %v", cause)
		}
	}()
	register(lib, &api.version, "version")
	register(lib, &api.versionMajor, "versionMajor")
	register(lib, &api.versionMinor, "versionMinor")
	// Earlier versions have presolve errors that give false optima and false verdicts of infeasibility.
	if api.versionMajor() != 1 || api.versionMinor() < 15 {
		return fmt.Errorf("HiGHS %s cannot be trusted with proofs; 1.15 or a later 1.x is needed", api.version())
	}
	register(lib, &api.create, "create")
	register(lib, &api.destroy, "destroy")
	register(lib, &api.sizeofInt, "getSizeofHighsInt")
	register(lib, &api.setBool, "setBoolOptionValue")
	register(lib, &api.setInt, "setIntOptionValue")
	register(lib, &api.setDouble, "setDoubleOptionValue")
	register(lib, &api.setString, "setStringOptionValue")
	register(lib, &api.intInfo, "getIntInfoValue")
	register(lib, &api.int64Info, "getInt64InfoValue")
	register(lib, &api.doubleInfo, "getDoubleInfoValue")
	register(lib, &api.addRows, "addRows")
	register(lib, &api.addCols, "addCols")
	register(lib, &api.deleteRows, "deleteRowsBySet")
	register(lib, &api.deleteCols, "deleteColsBySet")
	register(lib, &api.rowBounds, "changeRowsBoundsBySet")
	register(lib, &api.colBounds, "changeColsBoundsBySet")
	register(lib, &api.colCosts, "changeColsCostBySet")
	register(lib, &api.integrality, "changeColsIntegralityBySet")
	register(lib, &api.numNz, "getNumNz")
	register(lib, &api.getCols, "getColsByRange")
	register(lib, &api.run, "run")
	register(lib, &api.clearSolver, "clearSolver")
	register(lib, &api.modelStatus, "getModelStatus")
	register(lib, &api.objective, "getObjectiveValue")
	register(lib, &api.getSolution, "getSolution")
	register(lib, &api.setSolution, "setSolution")
	register(lib, &api.getBasis, "getBasis")
	register(lib, &api.setBasis, "setBasis")
	register(lib, &api.dualRay, "getDualRay")
	register(lib, &api.setCallback, "setCallback")
	register(lib, &api.startCallback, "startCallback")
	register(lib, &api.stopCallback, "stopCallback")
	register(lib, &api.callbackItem, "getCallbackDataOutItem")
	register(lib, &api.callbackAnswer, "setCallbackSolution")
	if size := api.sizeofInt(0); size != 4 {
		return fmt.Errorf("this build of HiGHS has %d-bit indices; 32 are needed", 8*size)
	}
	return nil
}
