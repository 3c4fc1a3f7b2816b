package cluster

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"time"

	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// blob is data of any size. A large one lies in chunks under its hash, since a message holds at most 1 MB.
type blob struct {
	Data   []byte `json:",omitempty"`
	Object string `json:",omitempty"`
	Size   int    `json:",omitempty"`
}

const (
	chunkSize = 64 << 10
	// A record has at most one subproblem and maxEntries lists of solutions, which keeps it under 500 KB.
	inlineSubproblem = 128 << 10
	inlineSolutions  = 1 << 10
	maxEntries       = 128
)

func hashOf(data []byte) string {
	const digits = 32
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])[:digits]
}

func (b blob) chunks() int { return (b.Size + chunkSize - 1) / chunkSize }

func (b blob) keyOf(chunk int) string { return fmt.Sprint("blob.", b.Object, ".", chunk) }

func chunkOf(data []byte, chunk int) []byte {
	return data[chunk*chunkSize : min((chunk+1)*chunkSize, len(data))]
}

// save keeps up to so many bytes in the blob itself.
func (s *store) save(ctx context.Context, data []byte, inline int) (blob, error) {
	if len(data) <= inline {
		return blob{Data: data}, nil
	}
	b := blob{Object: hashOf(data), Size: len(data)}
	return b, transfer(ctx, b.chunks(), func(ctx context.Context, chunk int) error {
		_, err := s.records.Put(ctx, b.keyOf(chunk), chunkOf(data, chunk))
		return err
	})
}

func (s *store) load(ctx context.Context, b blob) ([]byte, error) {
	if b.Object == "" {
		return b.Data, nil
	}
	data := make([]byte, b.Size)
	err := transfer(ctx, b.chunks(), func(ctx context.Context, chunk int) error {
		entry, err := s.records.Get(ctx, b.keyOf(chunk))
		if err == nil {
			copy(chunkOf(data, chunk), entry.Value())
		}
		return err
	})
	if err == nil && hashOf(data) != b.Object {
		return nil, remote.ErrForeign
	}
	return data, err
}

// transfer moves chunks in batches of about a second at most, so that other messages get through. Only a chunk has a deadline.
func transfer(ctx context.Context, chunks int, move func(ctx context.Context, chunk int) error) error {
	const widest, longestDeadline = 32, 4 * requestTime
	for next, width, deadline := 0, 1, requestTime; next < chunks; {
		start, errs := time.Now(), make([]error, min(width, chunks-next))
		batch, cancel := context.WithTimeout(ctx, deadline)
		var movers fault.Group
		for i := range errs {
			movers.Go(func() { errs[i] = move(batch, next+i) })
		}
		movers.Wait()
		cancel()
		switch err := errors.Join(errs...); {
		case errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil && deadline < longestDeadline:
			width, deadline = 1, 2*deadline
		case err != nil:
			return cmp.Or(errs...)
		case time.Since(start) < time.Second/2:
			next, width, deadline = next+len(errs), min(2*width, widest), requestTime
		default:
			next, width = next+len(errs), (width+1)/2
		}
	}
	return nil
}

// pack joins items, each after its length.
func pack(items [][]byte) []byte {
	size := 0
	for _, item := range items {
		size += binary.MaxVarintLen64 + len(item)
	}
	data := make([]byte, 0, size)
	for _, item := range items {
		data = append(binary.AppendUvarint(data, uint64(len(item))), item...)
	}
	return data
}

func unpack(data []byte) (items [][]byte, err error) {
	for len(data) > 0 {
		length, size := binary.Uvarint(data)
		if size <= 0 || length > uint64(len(data)-size) {
			return nil, remote.ErrForeign
		}
		items, data = append(items, data[size:][:length]), data[size+int(length):]
	}
	return items, nil
}

func (s *store) saveSolutions(ctx context.Context, solutions [][]byte) (blob, error) {
	return s.save(ctx, pack(solutions), inlineSolutions)
}

func (s *store) loadSolutions(ctx context.Context, b blob) ([][]byte, error) {
	data, err := s.load(ctx, b)
	if err != nil {
		return nil, err
	}
	return unpack(data)
}
