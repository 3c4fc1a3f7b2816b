package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode"

	"github.com/isoprop/isoprop/cmd/internal/files"
	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/search"
)

// output is standard output. Answers are written in whole records, so that a
// stopped program never leaves half of one.
type output struct {
	*bufio.Writer
	host   *host.Host
	stdout host.Watched
	json   bool
	// mode is that of a match, which every answer names.
	mode string

	pairs    pairTexts
	progress progressLine
	mutex    sync.Mutex
	finished bool
	patient  atomic.Bool
	flusher  *time.Timer
	// lastWords replaces "unknown" as what an abandoned command prints.
	lastWords func()
	// temporary is a file being written, to remove if the command is abandoned.
	temporary string
}

const outputBufferSize = 64 << 10

func newOutput(h *host.Host) *output {
	o := &output{host: h, stdout: host.Watched{Writer: h.Stdout}}
	file, _ := h.Stdout.(*os.File)
	escaped := &escaping{Writer: &o.stdout, json: &o.json, terminal: isDevice(file)}
	o.Writer = bufio.NewWriterSize(erasing{escaped, &o.progress}, outputBufferSize)
	return o
}

// note may quote the user's text, which must not steer the terminal.
func (o *output) note(text string) {
	o.progress.erase()
	fmt.Fprintln(o.host.Stderr, "isoprop:", files.Printable(text))
}

// erasing clears the progress line before each write.
type erasing struct {
	io.Writer
	progress *progressLine
}

func (e erasing) Write(data []byte) (int, error) {
	e.progress.erase()
	return e.Writer.Write(data)
}

// record writes one of many answers, and reports whether writing still works.
// Answers appear promptly without a system call for each.
func (o *output) record(write func()) bool {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	write()
	if o.flusher == nil {
		const flushDelay = 50 * time.Millisecond
		o.flusher = time.AfterFunc(flushDelay, func() { _ = o.flush() }) // the last flush reports any error
	}
	_, err := o.Write(nil)
	return err == nil
}

// expectAnswer says that the command always has an answer when it is stopped, and may take longer to check it.
func (o *output) expectAnswer() { o.patient.Store(true) }

// finish writes the last answer.
func (o *output) finish(write func()) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.progress.erase()
	write()
	o.finished = true
}

func (o *output) flush() error {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.flusher = nil
	return o.Flush()
}

func (o *output) unknown() { o.finish(o.writeUnknown) }

func (o *output) writeUnknown() {
	if o.json {
		o.line(func(j *jsonObject) { o.addStatus(j, search.Unknown) })
	}
	o.note("stopped before the answer was complete")
}

func (o *output) addStatus(j *jsonObject, status search.Status) {
	j.text("status", status.String())
	if o.mode != "" {
		j.text("mode", o.mode)
	}
}

// abandon ends the output for good, unless the answer is already written.
func (o *output) abandon() bool {
	o.mutex.Lock()
	if o.finished {
		o.mutex.Unlock()
		return false
	}
	o.progress.erase()
	if o.lastWords != nil {
		o.lastWords()
	} else {
		o.writeUnknown()
	}
	// The exit status already says that something is missing.
	_, _ = o.Flush(), os.Remove(o.temporary)
	return true
}

// name writes a vertex name, quoted unless it is one plain word.
func (o *output) name(g *graph.Graph, v int) { o.Write(appendName(o.AvailableBuffer(), g.Name(v))) }

func appendName(dst []byte, name string) []byte {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return r == '"' || r == ' ' || !unicode.IsPrint(r) }) {
		return strconv.AppendQuote(dst, name)
	}
	return append(dst, name...)
}

// words writes vertices between brackets.
func (o *output) words(g *graph.Graph, opening byte, vertices []int, closing byte) {
	o.WriteByte(opening)
	for i, v := range vertices {
		if i > 0 {
			o.WriteByte(' ')
		}
		o.name(g, v)
	}
	o.WriteByte(closing)
}

// nameLists writes lists of vertices as JSON.
func (o *output) nameLists(g *graph.Graph, lists [][]int) {
	o.array(len(lists), func(i int) {
		o.array(len(lists[i]), func(j int) { o.quoted(g.Name(lists[i][j])) })
	})
}

func (o *output) quoted(text string) { o.Write(graph.Text(text).AppendJSON(o.AvailableBuffer())) }
