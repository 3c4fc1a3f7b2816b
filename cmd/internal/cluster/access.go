package cluster

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// TokenVariable names the environment variable with the secret of a server.
	TokenVariable = "ISOPROP_CLUSTER_TOKEN"
	// requestTime is how long the server may take to answer.
	requestTime = 5 * time.Second
	retryPause  = 100 * time.Millisecond
)

// Access says how to reach a server.
type Access struct {
	// URL is empty for a server in this process, whose files are in Serving.Store. Commas separate the servers of a cluster.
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

func (a Access) connect(ctx context.Context) (c *client, err error) {
	const missedPings = 3
	c = &client{}
	options := []nats.Option{
		nats.Name("isoprop"), nats.MaxReconnects(-1), nats.ReconnectWait(retryPause), nats.ReconnectBufSize(-1),
		nats.PingInterval(requestTime), nats.MaxPingsOutstanding(missedPings),
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}), // each request reports its own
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
	if err == nil {
		err = c.checkJetStream(ctx)
	}
	if err != nil {
		c.close()
		return nil, fmt.Errorf("cannot use the server: %w", err)
	}
	return c, nil
}

// checkJetStream leaves other faults to the requests that meet them, since a cluster may only be electing its leader.
func (c *client) checkJetStream(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	_, err := c.js.AccountInfo(ctx)
	isOn, _ := c.conn.ConnectedServerJetStream()
	if errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) || errors.Is(err, jetstream.ErrJetStreamNotEnabled) && !isOn {
		return errors.New("JetStream is not enabled there, or not for this account; start nats-server with --jetstream, or use 'isoprop-cluster serve'")
	}
	return nil
}

// await is connect for a server that may be just starting again, or a store that another run is using.
func (a Access) await(ctx context.Context, patience time.Duration, note func(text string)) (*client, error) {
	for start, noted := time.Now(), false; ; time.Sleep(retryPause) {
		c, err := a.connect(ctx)
		var fault *net.OpError
		absent := a.URL != "" && (errors.Is(err, nats.ErrNoServers) || errors.Is(err, io.EOF) || errors.As(err, &fault))
		if !absent && !errors.Is(err, errStoreInUse) || ctx.Err() != nil || time.Since(start) > patience {
			return c, err
		}
		if !absent && !noted {
			noted = true
			note(fmt.Sprintf("waiting up to %v: %v", patience, err))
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
	if a.Credentials != "" {
		options = append(options, nats.UserCredentials(a.Credentials))
	}
	if a.Authority != "" {
		options = append(options, nats.RootCAs(a.Authority))
	}
	isSecure := true
	for text := range strings.SplitSeq(a.URL, ",") {
		address, err := url.Parse(strings.TrimSpace(text))
		if err != nil || address.Host == "" {
			return nil, errors.New("--server needs an address such as nats://127.0.0.1:4222, or several with commas between them")
		}
		secret := a.Credentials != "" || address.User != nil || os.Getenv(TokenVariable) != ""
		own := secret && (address.Scheme == "tls" || a.Authority != "")
		if !own && !isLoopback(address.Hostname()) {
			return nil, errBeyondLoopback
		}
		isSecure = isSecure && own
	}
	if !isSecure {
		options = append(options, nats.SetCustomDialer(loopbackDialer{}))
	}
	return options, nil
}

var errBeyondLoopback = errors.New("a server beyond loopback needs credentials (" + TokenVariable + " or --credentials) and TLS (tls:// or --tls-ca)")

// loopbackDialer holds the servers that a cluster tells of to the rule for those that the user names.
type loopbackDialer struct{}

// Dial implements nats.CustomDialer.
func (loopbackDialer) Dial(network, address string) (net.Conn, error) {
	if host, _, err := net.SplitHostPort(address); err != nil || !isLoopback(host) {
		return nil, errBeyondLoopback
	}
	return (&net.Dialer{Timeout: nats.DefaultTimeout}).Dial(network, address)
}

func (c *client) close() {
	if c.conn != nil {
		c.conn.Close()
	}
	if c.server != nil {
		c.server.stop()
	}
}
