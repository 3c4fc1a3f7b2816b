package draw

import (
	"bufio"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
)

const (
	radius        = 14
	margin        = 50
	lineHeight    = 22
	characterSize = 8.5 // a generous width at the caption's size
)

func panelSide(vertices int) float64 {
	return max(360, 2*margin+5.5*radius*math.Sqrt(float64(vertices)))
}

func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a builder takes everything
	return out.String()
}

// shownLabel turns a label, which is JSON values joined by commas, into the values' own text.
func shownLabel(label string) string {
	var values []json.RawMessage
	if json.Unmarshal([]byte("["+label+"]"), &values) != nil {
		return label
	}
	texts := make([]string, len(values))
	for i, value := range values {
		if json.Unmarshal(value, &texts[i]) != nil {
			texts[i] = string(value)
		}
	}
	return strings.Join(texts, ",")
}

func wrapped(text string, width int) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func writeText(w *bufio.Writer, at point, size float64, text string) {
	lines := strings.Split(text, "\n")
	top := imag(at) + size/3 - size*float64(len(lines)-1)/2
	for i, line := range lines {
		fmt.Fprintf(w, `<text x="%.1f" y="%.1f" font-size="%.1f">%s</text>`+"\n", real(at), top+size*float64(i), size, escaped(line))
	}
}

// WriteSVG writes a picture that needs no other file.
func (p Picture) WriteSVG(w *bufio.Writer) {
	side, columns := panelSide(0), 1
	for _, row := range p.Rows {
		columns = max(columns, len(row))
		for _, panel := range row {
			side = max(side, panelSide(len(panel.class)))
		}
	}
	width := side * float64(columns)
	caption := wrapped(p.Caption, int(width/characterSize))
	top := float64(lineHeight * (len(caption) + 1))
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" font-family="sans-serif" text-anchor="middle">
<defs><marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z" fill="#555"/></marker></defs>
<rect width="100%%" height="100%%" fill="white"/>
`, width, top+side*float64(len(p.Rows)))
	for i, line := range caption {
		writeText(w, complex(width/2, float64(lineHeight*(i+1))), 16, line)
	}
	for r, row := range p.Rows {
		for c, panel := range row {
			panel.writeSVG(w, complex(side*float64(c), top+side*float64(r)), side)
		}
	}
	w.WriteString("</svg>\n")
}

func (p *Panel) writeSVG(w *bufio.Writer, corner point, side float64) {
	at := func(v int) point { return corner + complex(margin, margin) + p.places[v]*complex(side-2*margin, 0) }
	writeText(w, corner+complex(side/2, 10), 13, p.Title)
	for _, s := range p.strokes() {
		s.writeSVG(w, at(s.from), at(s.to), p.g.Directed())
	}
	for v := range p.class {
		name := p.g.Name(v)
		fmt.Fprintf(w, `<circle cx="%.1f" cy="%.1f" r="%d" fill="%s" stroke="#555"><title>%s</title></circle>`+"\n", real(at(v)), imag(at(v)), radius, p.fill(v), escaped(name))
		writeText(w, at(v), max(9, min(12, 44/float64(len(name)+1))), name)
		if label := p.g.VertexLabel(v); label != "" {
			writeText(w, at(v)+complex(radius+3, -radius-3), 10, shownLabel(label))
		}
	}
}

func (s stroke) writeSVG(w *bufio.Writer, from, to point, arrow bool) {
	style := `stroke="#aaa" stroke-width="1.2"`
	switch {
	case s.ink != "":
		style = `stroke="` + s.ink + `" stroke-width="3"`
	case s.dashed:
		style = `stroke="#d22" stroke-width="2.2" stroke-dasharray="6 4"`
	case s.strong:
		style = `stroke="#333" stroke-width="2"`
	}
	if arrow {
		style += ` marker-end="url(#head)"`
	}
	// Parallel edges bend to alternate sides, and loops grow.
	bend := complex(0, float64((s.lane+1)/2*(s.lane%2*2-1)*2*radius))
	if s.from > s.to {
		bend = -bend
	}
	first := (from+to)/2 + bend*cmplx.Rect(1, cmplx.Phase(to-from))
	second := first
	if s.from == s.to {
		reach := float64(radius * (3 + s.lane))
		first, second = from+complex(-reach*0.7, -reach), from+complex(reach*0.7, -reach)
	}
	from, to = from+cmplx.Rect(radius, cmplx.Phase(first-from)), to+cmplx.Rect(radius, cmplx.Phase(second-to))
	fmt.Fprintf(w, `<path d="M%.1f %.1fC%.1f %.1f %.1f %.1f %.1f %.1f" fill="none" %s/>`+"\n",
		real(from), imag(from), real(first), imag(first), real(second), imag(second), real(to), imag(to), style)
	if s.label != "" {
		writeText(w, (from+to+3*(first+second))/8+cmplx.Rect(8, cmplx.Phase(to-from)+math.Pi/2), 10, shownLabel(s.label))
	}
}
