package ui

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/go-gl/glfw/v3.3/glfw"

	"milkrun/app/internal/system"
	"milkrun/app/internal/words"
)

// checkGraphics tries a hidden window, and says in a message box if there can be none. Fyne would end the program
// with a line on a console that nobody sees.
func checkGraphics() error {
	err := tryWindow()
	if err != nil {
		system.Alert("Milkrun cannot open its window", "The window needs OpenGL 2.1, and this computer offers none.\n\n"+
			"Install the driver from the maker of the graphics card. In a virtual machine or on a remote desktop, "+
			"put Mesa's opengl32.dll in Milkrun's folder.\n\nThe command line, milkrun.exe, works without.\n\n"+words.Sentence(err.Error()))
		return fmt.Errorf("the window needs OpenGL 2.1: %w", err)
	}
	return nil
}

func tryWindow() (err error) {
	defer func() { // The binding panics on errors that it does not expect.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	if err := glfw.Init(); err != nil {
		return err
	}
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ContextVersionMajor, 2)
	glfw.WindowHint(glfw.ContextVersionMinor, 1)
	window, err := glfw.CreateWindow(1, 1, "", nil, nil)
	if window == nil { // It only logs what the system calls an error.
		return cmp.Or(err, errors.New("the graphics driver refused a window"))
	}
	// GLFW stays started for Fyne: ending it would unload libraries whose threads may still be running.
	window.Destroy()
	glfw.DefaultWindowHints()
	return nil
}
