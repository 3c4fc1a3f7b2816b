package cli

import (
	"fmt"
	"os"
	"sync/atomic"
	"time"

	"github.com/isoprop/isoprop/cmd/internal/host"
)

// progressLine is a line on standard error that a long run keeps up to date. It
// appears only on a terminal, and only after a second.
type progressLine struct {
	detail   atomic.Pointer[string]
	erasures chan chan struct{}
}

// isDevice leaves out the null device, since no one reads it.
func isDevice(file *os.File) bool {
	info, err := file.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

func isTerminal(file *os.File) bool {
	return isDevice(file) && os.Getenv("TERM") != "dumb" && os.Getenv("TERM") != ""
}

func (p *progressLine) set(detail string) { p.detail.Store(&detail) }

// start takes the detail from a function, if that is not nil.
func (p *progressLine) start(status func() string) {
	if !isTerminal(os.Stderr) {
		return
	}
	p.erasures = make(chan chan struct{})
	host.Go(func() {
		const eraseLine = "\r\x1b[K"
		start, shown := time.Now(), false
		for ticks := time.Tick(time.Second); ; {
			select {
			case <-ticks:
				if status != nil {
					p.set(status())
				}
				text := ""
				if detail := p.detail.Load(); detail != nil && *detail != "" {
					text = ", " + *detail
				}
				fmt.Fprintf(os.Stderr, "%sworking for %.0f s%s", eraseLine, time.Since(start).Seconds(), text)
				shown = true
			case erased := <-p.erasures:
				if shown {
					fmt.Fprint(os.Stderr, eraseLine)
				}
				shown = false
				close(erased)
			}
		}
	})
}

// erase clears the line, before something else is printed.
func (p *progressLine) erase() {
	if p.erasures != nil {
		erased := make(chan struct{})
		p.erasures <- erased
		<-erased
	}
}
