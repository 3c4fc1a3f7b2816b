// Package xmlgraph reads GraphML and GEXF, and writes GraphML.
package xmlgraph

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// xmlWalker relies on encoding/xml, which expands no declared entity and loads nothing.
type xmlWalker struct {
	*parse.Draft
	decoder *xml.Decoder
	depth   int
}

// newXMLWalker reads text that is already UTF-8.
func newXMLWalker(p *parse.Parser, input io.Reader) xmlWalker {
	x := xmlWalker{Draft: parse.NewDraft(p), decoder: xml.NewDecoder(input)}
	x.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return x
}

// document reads the children of the root, which must have the given name.
func (x *xmlWalker) document(name string, child func(xml.StartElement)) {
	x.content(func(root xml.StartElement) {
		if !isElement(root, name) {
			x.Complain(fmt.Sprintf("expected <%s>, found <%s>", name, root.Name.Local))
		}
		x.content(child)
	})
	_, known := textio.FromCodePage(nil, x.Encoding)
	if x.Undecoded && !known && x.Encoding != "" && !strings.HasPrefix(strings.ToLower(x.Encoding), "utf") {
		x.Line = 1
		x.Complain(fmt.Sprintf("cannot read the encoding %q; save the file as UTF-8", x.Encoding))
	}
}

// Root returns the name of the root element in lower case, or "" if head is not XML.
func Root(head []byte) string {
	if !parse.StartsWithAny(head, "<") {
		return ""
	}
	decoder := newXMLWalker(nil, bytes.NewReader(bytes.ToValidUTF8(head, nil))).decoder
	decoder.Strict = false
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return ""
		}
		if e, ok := token.(xml.StartElement); ok {
			if !bytes.Contains(head, []byte("</")) && !bytes.Contains(head, []byte("/>")) && !isElement(e, "graphml") && !isElement(e, "gexf") && head[1] != '?' {
				return "" // a name in angle brackets
			}
			return strings.ToLower(e.Name.Local)
		}
	}
}

func isElement(e xml.StartElement, name string) bool { return strings.EqualFold(e.Name.Local, name) }

func xmlAttribute(e xml.StartElement, name string) (string, bool) {
	for _, a := range e.Attr {
		if strings.EqualFold(a.Name.Local, name) {
			return a.Value, true
		}
	}
	return "", false
}

// content reads to the end of the current element and returns its own text. The
// function must read each child to its end.
func (x *xmlWalker) content(child func(xml.StartElement)) string {
	x.depth++
	if x.depth > parse.MaxNesting {
		x.Complain(parse.TooDeep)
	}
	var text strings.Builder
	for x.Err == nil {
		token, err := x.decoder.Token()
		x.Line, _ = x.decoder.InputPos()
		var syntax *xml.SyntaxError
		switch {
		case errors.Is(err, io.EOF):
			return ""
		case errors.As(err, &syntax):
			x.Complain(strings.Replace(syntax.Msg, "unexpected EOF", "the file is cut short", 1))
		case err != nil:
			x.Complain(err.Error())
		}
		switch token := token.(type) {
		case xml.StartElement:
			child(token)
		case xml.CharData:
			text.Write(token)
		case xml.EndElement:
			x.depth--
			return text.String()
		}
	}
	return ""
}

func (x *xmlWalker) skip(xml.StartElement) { x.content(x.skip) }

func (x *xmlWalker) required(e xml.StartElement, name string) string {
	value, found := xmlAttribute(e, name)
	if !found {
		x.Complain(fmt.Sprintf("<%s> has no %s", e.Name.Local, name))
	}
	return value
}
