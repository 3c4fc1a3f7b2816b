package testgraphs

import (
	"flag"
	"iter"
	"math/rand/v2"
	"os"
	"strconv"
)

// The variable in the environment serves "go test ./...", since not every package has the flags.
var (
	long      = flag.Int("long", longByDefault(), "run each random test on `N` times as many seeds (default $ISOPROP_LONG, or 1)")
	firstSeed = flag.Uint64("seed", 0, "the first seed of each random test")
)

func longByDefault() int {
	times, _ := strconv.Atoi(os.Getenv("ISOPROP_LONG")) // anything but a number is 0
	return max(times, 1)
}

// Seeds yields count generators, each with its seed. The flag -long asks for more.
func Seeds(count int) iter.Seq2[uint64, *rand.Rand] {
	return func(yield func(uint64, *rand.Rand) bool) {
		for i := range uint64(count * *long) {
			seed := *firstSeed + i
			if !yield(seed, rand.New(rand.NewPCG(seed, 7))) {
				return
			}
		}
	}
}
