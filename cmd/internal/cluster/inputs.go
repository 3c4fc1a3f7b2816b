package cluster

import (
	"bytes"
	"io"
	"sync"
)

// inputs keeps each file that the coordinator's command opens.
type inputs struct {
	mutex sync.Mutex
	files map[string][]byte
	disk  func(path string) (io.ReadCloser, error)
}

func (in *inputs) open(path string) (io.ReadCloser, error) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	data, held := in.files[path]
	if held {
		return io.NopCloser(bytes.NewReader(data)), nil
	}
	file, err := in.disk(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err = io.ReadAll(file)
	if err == nil {
		in.files[path] = data
	}
	return io.NopCloser(bytes.NewReader(data)), err
}
