package cluster

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The codes of JetStream's errors.
const (
	accountIsFull  = 10002
	noPeers        = 10005
	serverIsFull   = 10023
	storageIsFull  = 10047
	notClustered   = 10074
	storeHasFailed = 10077
)

// errUnfit marks the jobs that this worker cannot do, though another may.
var errUnfit = errors.New("this worker refuses the job")

func codeOf(err error) jetstream.ErrorCode {
	if answer, found := errors.AsType[*jetstream.APIError](err); found {
		return answer.ErrorCode
	}
	return 0
}

// isConflict reports that another has written a record first. A replicated stream has a code of its own for that.
func isConflict(err error) bool {
	return codeOf(err) == jetstream.JSErrCodeStreamWrongLastSequence || codeOf(err) == jetstream.JSErrCodeStreamWrongLastSequenceConstant
}

func isMissing(err error) bool {
	return errors.Is(err, jetstream.ErrBucketNotFound) || errors.Is(err, jetstream.ErrKeyNotFound) || errors.Is(err, jetstream.ErrStreamNotFound)
}

// lastingCause explains a fault that trying again will not mend. It returns "" for any other.
func lastingCause(err error) string {
	const resumes = "finished work is kept, and the same command resumes it"
	switch codeOf(err) {
	case accountIsFull, serverIsFull, storageIsFull, storeHasFailed:
		if !strings.Contains(err.Error(), "closed") { // by a server that is stopping
			return fmt.Sprintf("the server cannot store the job, and its disk may be full (%v); %s", err, resumes)
		}
	case noPeers, notClustered:
		return fmt.Sprintf("the cluster has too few servers for the replicas of the job (%v); ask for fewer with --replicas", err)
	}
	if errors.Is(err, nats.ErrMaxPayload) {
		return "a record is longer than the server lets a message be; set its max_payload to 1 MB or more; " + resumes
	}
	if answer, found := errors.AsType[*jetstream.APIError](err); found && answer.Code == http.StatusBadRequest && !isConflict(err) {
		return fmt.Sprintf("the server refuses the job (%v); check the limits of its account", err)
	}
	return ""
}
