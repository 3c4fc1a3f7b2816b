package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	queueName    = "isoprop_tasks"
	consumerName = "workers"
	taskSubjects = "isoprop.task."
	// An idle worker calls on hungrySubject, and one busy worker hears it.
	hungrySubject = "isoprop.hungry"
	// A worker tells a job's coordinator of a fault of the storage on faultSubjects.
	faultSubjects = "isoprop.fault."
	rollSubject   = "isoprop.roll"

	// TokenVariable names the environment variable with the secret of a server.
	TokenVariable = "ISOPROP_CLUSTER_TOKEN"
	// requestTime is how long the server may take to answer.
	requestTime = 5 * time.Second
)

// Access says how to reach a server.
type Access struct {
	// URL is empty for a server in this process, whose files are in Serving.Store.
	URL string
	// Authority is a file of certificates to trust, and Credentials a NATS credentials file.
	Authority, Credentials string
	Serving                Serving
}

type client struct {
	conn *nats.Conn
	js   jetstream.JetStream
	// server is nil unless it runs in this process.
	server *embedded
}

func (a Access) connect() (c *client, err error) {
	c = &client{}
	options := []nats.Option{
		nats.Name("isoprop"), nats.MaxReconnects(-1), nats.ReconnectWait(100 * time.Millisecond), nats.ReconnectBufSize(-1),
		nats.IgnoreDiscoveredServers(), nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}), // each request reports its own
	}
	if token := os.Getenv(TokenVariable); token != "" {
		options = append(options, nats.Token(token))
	}
	more, err := a.options(c)
	if err != nil {
		return nil, err
	}
	c.conn, err = nats.Connect(a.URL, append(options, more...)...)
	if err == nil {
		c.js, err = jetstream.New(c.conn, jetstream.WithDefaultTimeout(requestTime))
	}
	if err != nil {
		c.close()
		return nil, fmt.Errorf("cannot use the server: %w", err)
	}
	return c, nil
}

// await is connect for a server that may be just starting again.
func (a Access) await(ctx context.Context, patience time.Duration) (*client, error) {
	for start := time.Now(); ; time.Sleep(retryPause) {
		c, err := a.connect()
		var fault *net.OpError
		absent := errors.Is(err, nats.ErrNoServers) || errors.Is(err, io.EOF) || errors.As(err, &fault)
		if !absent || a.URL == "" || ctx.Err() != nil || time.Since(start) > patience {
			return c, err
		}
	}
}

func (a Access) options(c *client) (options []nats.Option, err error) {
	if a.URL == "" {
		c.server, err = a.Serving.start()
		if err != nil {
			return nil, err
		}
		return []nats.Option{nats.InProcessServer(c.server)}, nil
	}
	address, err := url.Parse(a.URL)
	if err != nil || address.Host == "" || strings.Contains(a.URL, ",") {
		return nil, errors.New("--server needs one address, such as nats://127.0.0.1:4222")
	}
	if a.Credentials != "" {
		options = append(options, nats.UserCredentials(a.Credentials))
	}
	if a.Authority != "" {
		options = append(options, nats.RootCAs(a.Authority))
	}
	secret := a.Credentials != "" || address.User != nil || os.Getenv(TokenVariable) != ""
	if !isLoopback(address.Hostname()) && (!secret || address.Scheme != "tls" && a.Authority == "") {
		return nil, fmt.Errorf("a server beyond loopback needs credentials (%s or --credentials) and TLS (tls:// or --tls-ca)", TokenVariable)
	}
	return options, nil
}

func (c *client) close() {
	if c.conn != nil {
		c.conn.Close()
	}
	if c.server != nil {
		c.server.stop()
	}
}

// queue returns the work queue. It holds a name at most once, so publishing again does no harm.
func (c *client) queue(ctx context.Context) (jetstream.Stream, error) {
	return c.js.CreateOrUpdateStream(ctx, jetstream.StreamConfig{
		Name: queueName, Subjects: []string{taskSubjects + ">"}, Retention: jetstream.WorkQueuePolicy,
		MaxMsgsPerSubject: 1, Discard: jetstream.DiscardNew, DiscardNewPerSubject: true,
	})
}

// consumer returns the workers' end of the queue. A lease of 0 keeps the one that it has.
func (c *client) consumer(ctx context.Context, lease time.Duration) (jetstream.Consumer, error) {
	queue, err := c.queue(ctx)
	if err != nil {
		return nil, err
	}
	if consumer, err := queue.Consumer(ctx, consumerName); err == nil && lease == 0 {
		return consumer, nil
	}
	const mostWorkers = 100_000
	return queue.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: consumerName, AckPolicy: jetstream.AckExplicitPolicy, AckWait: cmp.Or(lease, DefaultLease), MaxAckPending: -1, MaxWaiting: mostWorkers,
	})
}

// endLeases frees the tasks of the workers that ended with their server.
func (c *client) endLeases(ctx context.Context) {
	_ = c.js.DeleteConsumer(ctx, queueName, consumerName) // otherwise they lapse
}

// DefaultLease is how long a silent worker keeps its task.
const DefaultLease = 5 * time.Second

func (c *client) enqueue(ctx context.Context, t taskName) error {
	_, err := c.js.Publish(ctx, t.subject(), nil)
	if err != nil && strings.Contains(err.Error(), "maximum messages per subject") {
		return nil
	}
	return err
}

// isRefusal reports whether the server has answered with an error, such as a full disk. Others may pass.
func isRefusal(err error) bool {
	var refusal *jetstream.APIError
	return errors.As(err, &refusal) && !errors.Is(err, jetstream.ErrKeyExists) && !isMissing(err) && refusal.ErrorCode != unavailable
}

// unavailable is the code of a server that has not finished starting.
const unavailable = 10008

// erase ends a job and frees its storage.
func (c *client) erase(ctx context.Context, job string) error {
	queue, err := c.queue(ctx)
	if err != nil {
		return err
	}
	errs := []error{c.js.DeleteKeyValue(ctx, bucketPrefix+job), c.js.DeleteObjectStore(ctx, bucketPrefix+job), queue.Purge(ctx, jetstream.WithPurgeSubject(taskSubjects+job+".>"))}
	return errors.Join(slices.DeleteFunc(errs, isMissing)...)
}
