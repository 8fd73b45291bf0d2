//go:build !windows

package system

import (
	"errors"
	"io/fs"
	"net/url"
	"os/exec"
	"strings"
	"syscall"
)

func moved(_, usual string) string { return usual }

func roots() []Folder { return []Folder{{"Computer", "/"}} }

// Hidden reports whether the system's file manager would not list an entry.
func Hidden(e fs.DirEntry) bool { return strings.HasPrefix(e.Name(), ".") }

// Held reports whether an error arose because another program has the file open, which here prevents nothing.
func Held(error) bool { return false }

// ReaderGone reports whether an error arose because nothing reads the pipe any more.
func ReaderGone(err error) bool { return errors.Is(err, syscall.EPIPE) }

// Launch opens a file or a folder in the program that the system has for it, by way of its address.
func Launch(path string, open func(*url.URL) error) error {
	return open(&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(path, "/")})
}

// LeaveConsole closes a console that was opened for this process alone, as none is here.
func LeaveConsole() {}

// StartChild starts a process that works for this one.
func StartChild(cmd *exec.Cmd) error { return cmd.Start() }
