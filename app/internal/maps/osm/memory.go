package osm

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/pbnjay/memory"
)

// bytesPerByte is the least memory that preparing was measured to take for each byte of an extract.
const bytesPerByte = 20

const smallerExtract = "choose an extract of a smaller region"

// memoryInstalled returns the machine's memory, or a container's limit if that is less. It is zero if unknown.
func memoryInstalled() uint64 {
	text, _ := os.ReadFile("/sys/fs/cgroup/memory.max")
	if limit, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
		return min(limit, memory.TotalMemory())
	}
	return memory.TotalMemory()
}

// checkMemory refuses an extract that cannot fit, before the machine is brought to a crawl by trying.
func checkMemory(size int64, installed uint64) error {
	if need := uint64(size) * bytesPerByte; installed > 0 && need > installed {
		return fmt.Errorf("preparing its %d MB would take at least %.1f GB of memory, and this computer has %.1f GB; %s",
			size/1e6, float64(need)/1e9, float64(installed)/1e9, smallerExtract)
	}
	return nil
}
