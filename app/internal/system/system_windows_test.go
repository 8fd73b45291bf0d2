package system

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"unsafe"

	"golang.org/x/sys/windows"

	"milkrun/app/internal/testkit"
)

func TestACopiedPictureCanBePastedAsABitmapOnWindows(t *testing.T) {
	var data bytes.Buffer
	testkit.Must(t, png.Encode(&data, image.NewRGBA(image.Rect(0, 0, 30, 20))))
	testkit.Must(t, CopyPicture(t.Context(), data.Bytes()))
	runtime.LockOSThread()
	testkit.Must(t, openClipboard(t.Context()))
	block, _, err := user32.NewProc("GetClipboardData").Call(8)
	if block == 0 {
		t.Fatal(err)
	}
	var header [12]byte
	address, _, _ := kernel32.NewProc("GlobalLock").Call(block)
	_, _, _ = kernel32.NewProc("RtlMoveMemory").Call(uintptr(unsafe.Pointer(&header)), address, uintptr(len(header)))
	_, _, _ = user32.NewProc("CloseClipboard").Call()
	testkit.Equal(t, [2]uint32{binary.LittleEndian.Uint32(header[4:]), binary.LittleEndian.Uint32(header[8:])}, [2]uint32{30, 20})
}

func TestDrivesAreOfferedAndExcelsLockFilesAreNotOnWindows(t *testing.T) {
	testkit.Equal(t, slices.Contains(Folders(), Folder{"Drive C:", `C:\`}), true)
	testkit.Tidy(t)
	folder := t.TempDir()
	lock := filepath.Join(folder, "~$orders.xlsx")
	testkit.Put(t, lock, "")
	testkit.Put(t, filepath.Join(folder, "orders.xlsx"), "")
	testkit.Must(t, windows.SetFileAttributes(windows.StringToUTF16Ptr(lock), windows.FILE_ATTRIBUTE_HIDDEN))
	entries, err := os.ReadDir(folder)
	testkit.Must(t, err)
	testkit.Equal(t, [2]bool{Hidden(entries[0]), Hidden(entries[1])}, [2]bool{false, true})
}
