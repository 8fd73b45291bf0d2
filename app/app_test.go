package app

import (
	"os"
	"strings"
	"testing"
)

func TestThePackagesCarryTheProgramsVersion(t *testing.T) {
	metadata, err := os.ReadFile("../FyneApp.toml")
	if err != nil || !strings.Contains(string(metadata), `Version = "`+version+`"`) {
		t.Errorf("FyneApp.toml does not give the version %s (%v)", version, err)
	}
}
