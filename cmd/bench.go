//go:build ignore

// Bench runs the benchmarks: go run cmd/bench.go SUITE... It is no package, so that
// installing the programs leaves it out.
package main

import "github.com/isoprop/isoprop/cmd/internal/bench"

func main() { bench.Main() }
