package tabular

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// Neo4j has two kinds of CSV. Its import tool takes relationships under headings such as
// ":START_ID" and "since:int", and nodes in a second file. APOC exports both in one table,
// under "_id", "_labels", "_start", "_end" and "_type".

// neo4jColumn is a heading taken apart. The role is a type, or a word such as "start_id".
type neo4jColumn struct{ name, role, idSpace string }

func parseNeo4jHeading(heading string) neo4jColumn {
	if at := slices.Index([]string{"_id", "_labels", "_start", "_end", "_type"}, strings.ToLower(heading)); at >= 0 {
		return neo4jColumn{role: []string{"id", "label", "start_id", "end_id", "type"}[at]}
	}
	heading, _, _ = strings.Cut(heading, "{")
	heading, space, _ := strings.Cut(heading, "(")
	at := strings.LastIndexByte(heading, ':')
	if at < 0 {
		return neo4jColumn{name: heading}
	}
	return neo4jColumn{heading[:at], strings.ToLower(heading[at+1:]), strings.TrimSuffix(space, ")")}
}

func isNeo4jEnd(heading string) bool {
	role := parseNeo4jHeading(heading).role
	return role == "start_id" || role == "end_id"
}

func isNeo4jHeader(headings []string) bool {
	return countOf(headings, isNeo4jEnd) == 2 || slices.Contains(headings, "_labels") ||
		slices.ContainsFunc(headings, func(heading string) bool {
			return strings.HasSuffix(heading, ":ID") || strings.Contains(heading, ":ID(")
		})
}

// findNeo4jHeader returns the row with Neo4j's headings, or -1. Only a title may be above it.
func (t *table) findNeo4jHeader() int {
	for row, r := range t.rows[:min(len(t.rows), parse.MaxTitleRows)] {
		if _, usual := usualEnds(r.cells); usual {
			break
		}
		if isNeo4jHeader(r.cells) {
			return row
		}
	}
	return -1
}

func readNeo4j(t *table, headerRow int) (*graph.Graph, error) {
	t.skipTitle(headerRow)
	d := parse.NewDraft(t.Parser)
	d.Directed = true
	if err := readVertexTable(d, (*table).readNeo4jRows); err != nil {
		return nil, err
	}
	t.Line = t.rows[0].line
	if countOf(t.rows[0].cells, isNeo4jEnd) != 2 {
		return nil, t.Fail("these are Neo4j's nodes; give its relationships as the file, and this one as --vertex-table")
	}
	if err := t.readNeo4jRows(d); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(d.Vertices, func(v parse.DraftVertex) bool { return v.Declared }) {
		d.RequireDeclared()
	}
	return d.Build(parse.Habits{FreeAttributes: true, Multigraph: true})
}

func (t *table) readNeo4jRows(d *parse.Draft) error {
	var columns []neo4jColumn
	for _, heading := range t.rows[0].cells {
		columns = append(columns, parseNeo4jHeading(heading))
	}
	for _, row := range t.rows[1:] {
		t.Line = row.line
		if len(row.cells) > len(columns) {
			return t.Fail(fmt.Sprintf("%d cells under a header of %d", len(row.cells), len(columns)))
		}
		ids, attributes := t.neo4jRow(d, row, columns)
		switch {
		case ids["start_id"] != "" && ids["end_id"] != "":
			d.Edge(d.Vertex(ids["start_id"]), d.Vertex(ids["end_id"]), true, attributes)
		case ids["id"] != "" && len(ids) == 1:
			v := d.Declare(ids["id"])
			d.Vertices[v].Attributes = attributes
		default:
			d.Complain("this row has neither the id of a node nor both ends of a relationship")
		}
	}
	return d.Err
}

// neo4jRow returns the ids of a row by their roles, and its other values.
func (t *table) neo4jRow(d *parse.Draft, row tableRow, columns []neo4jColumn) (ids map[string]string, list []parse.Attribute) {
	ids = map[string]string{}
	for i, cell := range row.cells {
		switch column := columns[i]; {
		case cell == "" || column.role == "ignore":
		case column.role == "id" || column.role == "start_id" || column.role == "end_id":
			ids[column.role] = cell
			if column.idSpace != "" {
				ids[column.role] = column.idSpace + ":" + cell
			}
		case column.role == "label":
			list = append(list, parse.Attribute{Name: "labels", Value: parse.Neo4jLabels(cell)})
		case column.role == "type":
			list = append(list, parse.Attribute{Name: graph.LabelAttribute, Value: graph.Text(cell)})
		case column.role == "" && t.rows[0].cell(0) == "_id":
			list = append(list, parse.Attribute{Name: column.name, Value: t.InferValue(cell)}) // APOC declares no types
		default:
			list = append(list, parse.Attribute{Name: column.name, Value: d.Typed(column.name, column.role, cell)})
		}
	}
	if len(parse.SetOf(parse.AttributeNames(list))) < len(list) {
		d.Complain("two columns of this row give the same attribute")
	}
	return ids, list
}
