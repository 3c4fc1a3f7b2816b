package bench

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"
)

// plot draws how many instances each program solves within a time, if asked.
func (b *bench) plot(names []string, times [][]float64) {
	if b.plotFile == "" {
		return
	}
	const left, top, width, height = 60, 20, 480, 300
	most := 1
	for _, list := range times {
		most = max(most, len(list))
	}
	x := func(solved int) float64 { return left + width*float64(solved)/float64(most) }
	y := func(seconds float64) float64 {
		return top + height*(1-math.Log(100*seconds)/math.Log(100*b.limit.Seconds()))
	}
	var svg bytes.Buffer
	text := func(x, y float64, anchor, colour, words string) {
		fmt.Fprintf(&svg, "<text x=\"%.0f\" y=\"%.0f\" text-anchor=%q fill=%q>%s</text>\n", x, y, anchor, colour, words)
	}
	svg.WriteString(`<svg xmlns="http://www.w3.org/2000/svg" width="680" height="370" font-family="sans-serif" font-size="13"><rect width="100%" height="100%" fill="white"/>` + "\n")
	for seconds := 0.01; seconds <= b.limit.Seconds()*1.01; seconds *= 10 {
		fmt.Fprintf(&svg, "<path d=\"M%d %.0fh%d\" stroke=\"#ddd\"/>\n", left, y(seconds), width)
		text(left-8, y(seconds)+4, "end", "black", fmt.Sprintf("%.3g s", seconds))
	}
	for solved := 0; solved <= most; solved += 5 {
		text(x(solved), top+height+18, "middle", "black", fmt.Sprint(solved))
	}
	text(left+width/2, top+height+40, "middle", "black", "graphs solved, each within the time")
	for i, list := range times {
		colour := []string{"#c22", "#e99", "#26b", "#2a5", "#b80", "#777"}[i]
		svg.WriteString(`<polyline fill="none" stroke-width="2" stroke="` + colour + `" points="`)
		for solved, seconds := range slices.Sorted(slices.Values(list)) {
			fmt.Fprintf(&svg, "%.0f,%.0f ", x(solved+1), y(seconds))
		}
		svg.WriteString("\"/>\n")
		text(left+width+16, float64(top+12+20*i), "start", colour, fmt.Sprintf("%s: %d", names[i], len(list)))
	}
	svg.WriteString("</svg>\n")
	fatal(os.WriteFile(b.plotFile, svg.Bytes(), 0o666))
}
