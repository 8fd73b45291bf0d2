package system

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image/png"
	"runtime"
	"time"
	"unsafe"

	"golang.org/x/image/bmp"
	"golang.org/x/sys/windows"
)

// CopyPicture puts a PNG on the clipboard, since Fyne's clipboard holds only text. It is there both as it is, which
// Office prefers, and as a bitmap, which every program takes.
func CopyPicture(ctx context.Context, data []byte) error {
	const deviceIndependentBitmap, fileHeader = 8, 14
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return err
	}
	var bitmap bytes.Buffer
	if err := bmp.Encode(&bitmap, picture); err != nil {
		return err
	}
	runtime.LockOSThread() // The thread that opens the clipboard must close it.
	defer runtime.UnlockOSThread()
	if err := openClipboard(ctx); err != nil {
		return err
	}
	defer user32.NewProc("CloseClipboard").Call() //nolint:errcheck // It fails only if the clipboard is not open.
	if ok, _, err := user32.NewProc("EmptyClipboard").Call(); ok == 0 {
		return fmt.Errorf("the clipboard could not be emptied: %w", err)
	}
	format, _, _ := user32.NewProc("RegisterClipboardFormatW").Call(uintptr(unsafe.Pointer(windows.StringToUTF16Ptr("PNG"))))
	return errors.Join(setClipboard(format, data), setClipboard(deviceIndependentBitmap, bitmap.Bytes()[fileHeader:]))
}

// openClipboard waits a little for any other program that is looking at it.
func openClipboard(ctx context.Context) error {
	for range 40 {
		if ok, _, _ := user32.NewProc("OpenClipboard").Call(0); ok != 0 {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		time.Sleep(50 * time.Millisecond)
	}
	return errors.New("another program is holding the clipboard")
}

func setClipboard(format uintptr, data []byte) error {
	const moveable = 2
	block, _, err := kernel32.NewProc("GlobalAlloc").Call(moveable, uintptr(len(data)))
	if block == 0 {
		return fmt.Errorf("there is no room for the picture: %w", err)
	}
	address, _, _ := kernel32.NewProc("GlobalLock").Call(block)
	_, _, _ = kernel32.NewProc("RtlMoveMemory").Call(address, uintptr(unsafe.Pointer(&data[0])), uintptr(len(data)))
	_, _, _ = kernel32.NewProc("GlobalUnlock").Call(block)
	if ok, _, err := user32.NewProc("SetClipboardData").Call(format, block); ok == 0 {
		_, _, _ = kernel32.NewProc("GlobalFree").Call(block)
		return fmt.Errorf("the clipboard refused the picture: %w", err)
	}
	return nil
}
