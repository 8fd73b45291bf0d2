//go:build !windows

package system

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"
)

var errNoClipboard = errors.New("copying a picture needs the program xclip, or on Wayland wl-clipboard: install it, or export the map instead")

// CopyPicture puts a PNG on the clipboard through the platform's own tool, since Fyne's clipboard holds only text.
func CopyPicture(ctx context.Context, png []byte) error {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	if runtime.GOOS == "darwin" {
		return copyFromFile(ctx, png, "osascript", "-e", `set the clipboard to (read (POSIX file (system attribute "MILKRUN_PICTURE")) as «class PNGf»)`)
	}
	tools := [][]string{{"xclip", "-selection", "clipboard", "-target", "image/png"}}
	if os.Getenv("WAYLAND_DISPLAY") != "" {
		tools = append([][]string{{"wl-copy", "--type", "image/png"}}, tools...)
	}
	for _, tool := range tools {
		if _, err := exec.LookPath(tool[0]); err == nil {
			// The tool stays behind to serve the picture, so its output must not be waited for.
			cmd := exec.CommandContext(ctx, tool[0], tool[1:]...)
			cmd.Stdin = bytes.NewReader(png)
			return runTool(cmd)
		}
	}
	return errNoClipboard
}

// copyFromFile runs a tool that finds the picture's path in MILKRUN_PICTURE.
func copyFromFile(ctx context.Context, png []byte, tool string, args ...string) error {
	folder, err := os.MkdirTemp("", "milkrun")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "map.png")
	if err := os.WriteFile(path, png, 0o600); err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, tool, args...)
	cmd.Env = append(os.Environ(), "MILKRUN_PICTURE="+path)
	return runTool(cmd)
}

func runTool(cmd *exec.Cmd) error {
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s failed: %w", cmd.Args[0], err)
	}
	return nil
}
