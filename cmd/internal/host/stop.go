package host

import (
	"context"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"
)

const (
	// SetUpDelay is longer than a small job takes. What costs as much as such a job waits so long.
	SetUpDelay = 20 * time.Millisecond
	// GracePeriod is how long a command may take to notice that it was stopped.
	GracePeriod = 200 * time.Millisecond
)

// UntilInterrupted ends on Ctrl-C or SIGTERM, and lets a second one kill.
func UntilInterrupted(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	time.AfterFunc(SetUpDelay, func() {
		defer cancel()
		caught, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
		defer stop()
		<-caught.Done()
	})
	return ctx, cancel
}

// Watched is a writer that can tell when nobody reads from it.
type Watched struct {
	io.Writer
	// turns is odd during a write.
	turns atomic.Int64
}

// Write hands the data over in pieces, so that a slow reader differs from none.
func (w *Watched) Write(data []byte) (written int, err error) {
	const piece = 64 << 10
	for written < len(data) && err == nil {
		var n int
		w.turns.Add(1)
		n, err = w.Writer.Write(data[written:min(written+piece, len(data))])
		w.turns.Add(1)
		written += n
	}
	return written, err
}

// ExitWhenBlocked ends the program once a write has taken the grace period. It returns when done is closed.
func (w *Watched) ExitWhenBlocked(status int, done <-chan struct{}) {
	for {
		before := w.turns.Load()
		select {
		case <-done:
			return
		case <-time.After(GracePeriod):
		}
		if before%2 == 1 && w.turns.Load() == before {
			os.Exit(status)
		}
	}
}
