package cluster

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
)

// verdictHeader says whether a worker takes the job that a roll call names. Those of format version 1 send none.
const verdictHeader, accepts = "Isoprop-Verdict", "accepts"

type presentWorker struct {
	name, doing string
	// refusal is "" unless it refuses the job.
	refusal string
}

// callRoll asks all workers what they are doing, and whether they take a job.
func (c *client) callRoll(about venue) (workers []presentWorker, err error) {
	const wait = 300 * time.Millisecond
	answers, err := c.conn.SubscribeSync(c.conn.NewInbox())
	if err != nil {
		return nil, err
	}
	defer func() { _ = answers.Unsubscribe() }() // the connection may be gone
	err = c.conn.PublishRequest(rollSubject, answers.Subject, []byte(about.Job+"."+about.Epoch))
	for err == nil {
		answer, silence := answers.NextMsg(wait)
		if silence != nil {
			break
		}
		w := presentWorker{refusal: cmp.Or(answer.Header.Get(verdictHeader), "it is of an older version of isoprop")}
		w.name, w.doing, _ = strings.Cut(string(answer.Data), ": ")
		if w.refusal == accepts {
			w.refusal = ""
		}
		workers = append(workers, w)
	}
	slices.SortStableFunc(workers, func(a, b presentWorker) int { return strings.Compare(a.name, b.name) })
	return workers, err
}

// answerRoll answers once for each thread.
func (p *pool) answerRoll(call *nats.Msg) {
	var about venue
	about.Job, about.Epoch, _ = strings.Cut(string(call.Data), ".")
	if about.Job != "" && p.only.Job != "" && about != p.only {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	verdict := accepts
	var doings []string
	for _, c := range p.crews {
		doings = append(doings, slices.Repeat([]string{"job " + c.Job}, c.busy)...)
		if c.venue == about && c.refusal != "" {
			verdict = strings.Join(strings.Fields(c.refusal), " ")
		}
	}
	machine, _ := os.Hostname() // a name is only for people
	for thread := range p.threads {
		var own []string
		for i := thread; i < len(doings); i += p.threads {
			own = append(own, doings[i])
		}
		text := fmt.Appendf(nil, "%s, process %d: %s", machine, os.Getpid(), cmp.Or(strings.Join(own, ", "), "idle"))
		_ = call.RespondMsg(&nats.Msg{Data: text, Header: nats.Header{verdictHeader: {verdict}}}) // the caller may be gone
	}
}
