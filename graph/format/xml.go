package format

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// xmlWalker relies on encoding/xml, which expands no declared entity and loads nothing.
type xmlWalker struct {
	*draft
	decoder *xml.Decoder
	depth   int
}

// newXMLWalker reads text that is already UTF-8.
func newXMLWalker(p *parser, input io.Reader) xmlWalker {
	x := xmlWalker{draft: newDraft(p), decoder: xml.NewDecoder(input)}
	x.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return x
}

// document reads the children of the root, which must have the given name.
func (x *xmlWalker) document(name string, child func(xml.StartElement)) {
	x.content(func(root xml.StartElement) {
		if !isElement(root, name) {
			x.complain(fmt.Sprintf("expected <%s>, found <%s>", name, root.Name.Local))
		}
		x.content(child)
	})
	_, known := textio.FromCodePage(nil, x.encoding)
	if x.undecoded && !known && x.encoding != "" && !strings.HasPrefix(strings.ToLower(x.encoding), "utf") {
		x.line = 1
		x.complain(fmt.Sprintf("cannot read the encoding %q; save the file as UTF-8", x.encoding))
	}
}

// xmlRoot returns the name of the root element in lower case, or "" if head is not XML.
func xmlRoot(head []byte) string {
	if !startsWithAny(head, "<") {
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
	if x.depth++; x.depth > maxNesting {
		x.complain(tooDeep)
	}
	var text strings.Builder
	for x.err == nil {
		token, err := x.decoder.Token()
		x.line, _ = x.decoder.InputPos()
		var syntax *xml.SyntaxError
		switch {
		case errors.Is(err, io.EOF):
			return ""
		case errors.As(err, &syntax):
			x.complain(strings.Replace(syntax.Msg, "unexpected EOF", "the file is cut short", 1))
		case err != nil:
			x.complain(err.Error())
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
		x.complain(fmt.Sprintf("<%s> has no %s", e.Name.Local, name))
	}
	return value
}
