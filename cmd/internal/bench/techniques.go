package bench

import (
	"encoding/json"
	"strconv"

	"github.com/isoprop/isoprop/graph/gen"
)

// answer holds the fields of isoprop's JSON that the suites check.
type answer struct {
	Status, Order, Count string
	OrbitCount           int `json:"orbit_count"`
	Deleted              [][2]string
	Objective, Bound     json.Number
	Stats                struct {
		Nodes       int
		Engine      string
		ReadSeconds float64 `json:"read_seconds"`
	}
}

func (r run) answer() (a answer) {
	if r.finished {
		_ = json.Unmarshal([]byte(r.output), &a) // an empty answer is reported as wrong
	}
	return a
}

// techniques counts search nodes with each technique off. Restarts and
// preprocessing would hide the others, so those are measured without them.
func (b *bench) techniques() {
	defer func(repeats int) { b.repeats = repeats }(b.repeats)
	b.repeats = 1
	b.techniqueTable("restarts,preprocessing",
		[]string{"early-detection", "backjumping", "dynamic-selector", "conflict-recording", "orbit-pruning", "coset-pruning", "sweeping"},
		"lattice 12", "triangular 14", "paley 101", "paley-tournament 103", "latin-switched 16 6", "steiner 45", "projective-plane 9",
		"hadamard 44", "hadamard 60", "cfi 60", "miyazaki-twisted 20", "4 x latin 4 + 4 x latin-switched 4 5 + 4 x lattice 4",
		"3 x miyazaki 4 + 3 x miyazaki-twisted 4", "2 x latin-switched 8 1 + 2 x latin-switched 8 2 + latin 8")
	b.techniqueTable("", []string{"preprocessing", "random-walks", "invariants", "restarts"},
		"tree 20000", "200 x petersen", "latin-switched 24 60", "steiner 81", "hadamard 108", "projective-plane 25")
}

func (b *bench) techniqueTable(base string, techniques []string, recipes ...string) {
	header(append([]string{"nodes without", "nothing more"}, techniques...)...)
	for _, recipe := range recipes {
		if !b.only.MatchString(recipe) {
			continue
		}
		path := b.writeGraph("g.json", must(gen.Make(recipe, 1)).Shuffle(1))
		programs := []program{b.isoprop("aut", path, "--without="+base)}
		for _, technique := range techniques {
			programs = append(programs, b.isoprop("aut", path, "--without="+base, "--without="+technique))
		}
		want, cells := b.measure(b.isoprop("aut", path))[0].answer().Order, []string{recipe}
		for _, r := range b.measure(programs...) {
			b.expect(recipe, r, r.answer().Order == want)
			cells = append(cells, "-")
			if r.finished {
				cells[len(cells)-1] = strconv.Itoa(r.answer().Stats.Nodes)
			}
		}
		row(cells...)
	}
}
