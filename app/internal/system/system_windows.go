package system

import (
	"errors"
	"io/fs"
	"net/url"
	"strings"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	kernel32 = windows.NewLazySystemDLL("kernel32.dll")
	user32   = windows.NewLazySystemDLL("user32.dll")
)

// moved returns where a folder of the user's really is. OneDrive and company networks keep them elsewhere.
func moved(name, usual string) string {
	id := map[string]*windows.KNOWNFOLDERID{
		"Desktop": windows.FOLDERID_Desktop, "Documents": windows.FOLDERID_Documents, "Downloads": windows.FOLDERID_Downloads,
	}[name]
	if path, err := windows.KnownFolderPath(id, 0); err == nil {
		return path
	}
	return usual
}

// roots lists the drives without touching them, since one on the network may take long to answer.
func roots() []Folder {
	var drives []Folder
	present, _ := windows.GetLogicalDrives()
	for letter := 'A'; letter <= 'Z'; letter++ {
		if present>>(letter-'A')&1 == 1 {
			drives = append(drives, Folder{"Drive " + string(letter) + ":", string(letter) + `:\`})
		}
	}
	return drives
}

// Hidden reports whether the system's file manager would not list an entry.
func Hidden(e fs.DirEntry) bool {
	if info, err := e.Info(); err == nil {
		if data, ok := info.Sys().(*syscall.Win32FileAttributeData); ok && data.FileAttributes&windows.FILE_ATTRIBUTE_HIDDEN != 0 {
			return true
		}
	}
	return strings.HasPrefix(e.Name(), ".")
}

// Held reports whether an error arose because another program has the file open.
func Held(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

// ReaderGone reports whether an error arose because nothing reads the pipe any more.
func ReaderGone(err error) bool {
	return errors.Is(err, windows.ERROR_NO_DATA) || errors.Is(err, windows.ERROR_BROKEN_PIPE) ||
		errors.Is(err, windows.ERROR_PIPE_NOT_CONNECTED)
}

// Launch opens a file or a folder in the program that the system has for it. It goes by the path, since an address
// would garble accents and network paths.
func Launch(path string, _ func(*url.URL) error) error {
	wide, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	return windows.ShellExecute(0, nil, wide, nil, nil, windows.SW_SHOWNORMAL)
}

// LeaveConsole closes a console that was opened for this process alone, as a double click on milkrun.exe does.
func LeaveConsole() {
	var attached [2]uint32
	if n, _, _ := kernel32.NewProc("GetConsoleProcessList").Call(uintptr(unsafe.Pointer(&attached)), uintptr(len(attached))); n == 1 {
		_, _, _ = kernel32.NewProc("FreeConsole").Call() // At worst it stays.
	}
}

// Alert shows an error in a message box, which needs neither a console nor OpenGL.
func Alert(title, text string) {
	_, _ = windows.MessageBox(0, windows.StringToUTF16Ptr(text), windows.StringToUTF16Ptr(title), windows.MB_ICONERROR) // There is no other way to tell.
}
