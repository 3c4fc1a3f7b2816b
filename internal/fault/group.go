package fault

import (
	"sync"
	"sync/atomic"
)

// Group is a sync.WaitGroup that carries the first panic of its goroutines over to Wait.
type Group struct {
	// Stop, if set, is called after a panic, so that goroutines which wait for each other can end.
	Stop func()

	running sync.WaitGroup
	first   atomic.Pointer[Error]
}

// Go runs a function on a new goroutine.
func (g *Group) Go(work func()) { g.running.Go(func() { g.Run(work) }) }

// Run is Go on the caller's goroutine.
func (g *Group) Run(work func()) {
	defer g.note()
	work()
}

func (g *Group) note() {
	problem := recover()
	if problem == nil {
		return
	}
	g.first.CompareAndSwap(nil, errorOf(problem))
	if g.Stop != nil {
		g.Stop()
	}
}

// Wait returns when all functions have. If one has panicked, so does Wait.
func (g *Group) Wait() {
	g.running.Wait()
	if first := g.first.Load(); first != nil {
		panic(first)
	}
}
