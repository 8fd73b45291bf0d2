package ui

import (
	"fmt"

	"github.com/go-gl/glfw/v3.3/glfw"

	"milkrun/app/internal/system"
)

// checkGraphics tries a hidden window, and says in a message box if there can be none. Fyne would end the program
// with a line on a console that nobody sees.
func checkGraphics() error {
	err := tryWindow()
	if err != nil {
		system.Alert("Milkrun cannot open its window, because this computer offers no OpenGL 2.1.\n\n" +
			"Install the driver from the maker of the graphics card. In a virtual machine or on a remote desktop, " +
			"put Mesa's opengl32.dll in Milkrun's folder.\n\nThe command line, milkrun.exe, works without.\n\n" + err.Error())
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
	defer glfw.Terminate()
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ContextVersionMajor, 2)
	glfw.WindowHint(glfw.ContextVersionMinor, 1)
	_, err = glfw.CreateWindow(1, 1, "", nil, nil)
	return err
}
