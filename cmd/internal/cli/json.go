package cli

import "strconv"

// jsonObject writes the members of an object in the order given, straight to
// the output: a mapping may have millions.
type jsonObject struct {
	out     *output
	started bool
}

func (o *output) object(members func(*jsonObject)) {
	o.WriteByte('{')
	members(&jsonObject{out: o})
	o.WriteByte('}')
}

// line writes an object and ends the line.
func (o *output) line(members func(*jsonObject)) {
	o.object(members)
	o.WriteByte('\n')
}

func (o *output) array(length int, item func(i int)) {
	o.WriteByte('[')
	for i := range length {
		if i > 0 {
			o.WriteByte(',')
		}
		item(i)
	}
	o.WriteByte(']')
}

// key starts a member and returns the output for its value.
func (j *jsonObject) key(name string) *output {
	if j.started {
		j.out.WriteByte(',')
	}
	j.started = true
	j.out.quoted(name)
	j.out.WriteByte(':')
	return j.out
}

func (j *jsonObject) text(name, value string) { j.key(name).quoted(value) }

// literal writes a value that is already JSON.
func (j *jsonObject) literal(name, value string) { j.key(name).WriteString(value) }

func (j *jsonObject) number(name string, value int) { j.literal(name, strconv.Itoa(value)) }
