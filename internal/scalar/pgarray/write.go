package pgarray

import "strings"

// Builder writes an array. The zero Builder has no elements.
type Builder struct{ text []byte }

// Add appends an element.
func (b *Builder) Add(element Element) {
	b.text = append(b.text, ',')
	text := element.Text
	switch {
	case element.IsNull:
		b.text = append(b.text, "NULL"...)
	case text != "" && !strings.EqualFold(text, "NULL") && !strings.ContainsAny(text, `,{}"\`+spaces):
		b.text = append(b.text, text...)
	default:
		b.text = append(b.text, '"')
		for i := range len(text) {
			if text[i] == '"' || text[i] == '\\' {
				b.text = append(b.text, '\\')
			}
			b.text = append(b.text, text[i])
		}
		b.text = append(b.text, '"')
	}
}

// Size returns about how many bytes the array takes.
func (b *Builder) Size() int { return len(b.text) }

// DropBytes removes the first elements, by the Size that they added.
func (b *Builder) DropBytes(size int) { b.text = b.text[size:] }

// String returns the array.
func (b *Builder) String() string { return "{" + string(b.text[min(len(b.text), 1):]) + "}" }

// Format returns the array of these elements.
func Format(elements []Element) string {
	var b Builder
	for _, element := range elements {
		b.Add(element)
	}
	return b.String()
}
