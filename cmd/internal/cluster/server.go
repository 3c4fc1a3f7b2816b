package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// Serving configures an embedded server.
type Serving struct {
	// Listen is HOST:PORT, where port 0 is any that is free. Without it the server opens no port.
	Listen string
	// Store is the folder of its files, or empty for one in the user's cache.
	Store string
	// MaxStore bounds their size, if it is positive.
	MaxStore int64
	// Certificate and Key are files for TLS.
	Certificate, Key string
}

var errStoreInUse = errors.New("another run or server is using this store")

type embedded struct {
	*server.Server
	lock io.Closer
}

func isLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }

func (s Serving) options() (*server.Options, error) {
	host, port, err := net.SplitHostPort(cmp.Or(s.Listen, "127.0.0.1:0"))
	number, portErr := strconv.Atoi(port)
	if err != nil || portErr != nil {
		return nil, fmt.Errorf("--listen needs HOST:PORT, not %q", s.Listen)
	}
	o := &server.Options{
		Host: host, Port: cmp.Or(number, server.RANDOM_PORT), DontListen: s.Listen == "", NoSigs: true, Authorization: os.Getenv(TokenVariable),
		JetStream: true, StoreDir: s.Store, JetStreamMaxStore: cmp.Or(s.MaxStore, -1), JetStreamMaxMemory: -1,
	}
	if !isLoopback(host) && (o.Authorization == "" || s.Certificate == "") {
		return nil, fmt.Errorf("listening beyond loopback needs a secret in %s, and --tls-cert with --tls-key", TokenVariable)
	}
	if s.Certificate != "" {
		o.TLSConfig, err = server.GenTLSConfig(&server.TLSConfigOpts{CertFile: s.Certificate, KeyFile: s.Key})
		o.TLSTimeout = requestTime.Seconds()
	}
	if o.StoreDir == "" && err == nil {
		o.StoreDir, err = os.UserCacheDir()
		o.StoreDir = filepath.Join(o.StoreDir, "isoprop-cluster")
	}
	return o, err
}

func (s Serving) start() (*embedded, error) {
	o, err := s.options()
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(o.StoreDir, 0o700); err != nil {
		return nil, err
	}
	e := &embedded{}
	e.lock, err = lockFile(filepath.Join(o.StoreDir, "lock"))
	if err != nil {
		return nil, fmt.Errorf("%s: %w; choose another --store, or share one server with 'isoprop-cluster serve' and --server", o.StoreDir, errStoreInUse)
	}
	e.Server, err = server.NewServer(o)
	if err != nil {
		return nil, errors.Join(err, e.lock.Close())
	}
	log := &fatalLog{fault: make(chan string, 1)}
	e.SetLogger(log, false, false)
	e.Start()
	for !e.ReadyForConnections(10 * time.Millisecond) {
		select {
		case fault := <-log.fault:
			e.stop()
			return nil, errors.New("the server cannot start: " + fault)
		default:
		}
	}
	return e, nil
}

func (e *embedded) announce(note func(text string)) {
	note("listening on " + e.ClientURL())
	if os.Getenv(TokenVariable) == "" {
		note("every user of this machine can read and change the jobs there; set a secret in " + TokenVariable)
	}
}

func (e *embedded) stop() {
	e.Shutdown()
	e.WaitForShutdown()
	e.lock.Close()
}

// fatalLog keeps the first fatal message of a server. Its methods are those of server.Logger.
type fatalLog struct{ fault chan string }

func (l *fatalLog) Fatalf(layout string, values ...any) {
	select {
	case l.fault <- fmt.Sprintf(layout, values...):
	default:
	}
}

func (*fatalLog) Noticef(string, ...any) {}
func (*fatalLog) Warnf(string, ...any)   {}
func (*fatalLog) Errorf(string, ...any)  {}
func (*fatalLog) Debugf(string, ...any)  {}
func (*fatalLog) Tracef(string, ...any)  {}

// Serve runs a server until ctx ends.
func Serve(ctx context.Context, s Serving, note func(text string)) error {
	e, err := s.start()
	if err != nil {
		return err
	}
	defer e.stop()
	e.announce(note)
	<-ctx.Done()
	return nil
}
