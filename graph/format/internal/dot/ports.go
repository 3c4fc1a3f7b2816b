package dot

import (
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// dotEnd is a vertex as an edge names it. The port may be empty.
type dotEnd struct {
	vertex int
	port   string
}

// port reads what follows the name of a vertex, such as ":in:n".
func (d *dotParser) port() string {
	var parts []string
	for d.accept(":") {
		parts = append(parts, d.id())
	}
	port := strings.Join(parts, ":")
	if port != "" && !d.Ports {
		d.Lose("ports")
	}
	d.noticePort(port)
	return port
}

// noticePort passes over compass points, which only steer a drawing.
func (d *dotParser) noticePort(port string) {
	if port != "" && !slices.Contains([]string{"n", "ne", "e", "se", "s", "sw", "w", "nw", "c", "_"}, port) {
		d.NotePorts()
	}
}

func (d *dotParser) ports(tail, head dotEnd) (list []parse.Attribute) {
	if d.Ports && tail.port != "" {
		list = append(list, parse.Attribute{Name: parse.TailPort, Value: d.InferValue(tail.port)})
	}
	if d.Ports && head.port != "" {
		list = append(list, parse.Attribute{Name: parse.HeadPort, Value: d.InferValue(head.port)})
	}
	return list
}
