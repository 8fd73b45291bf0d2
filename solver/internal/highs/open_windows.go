package highs

import "syscall"

func open(path string) (uintptr, error) {
	lib, err := syscall.LoadLibrary(path)
	return uintptr(lib), err
}
