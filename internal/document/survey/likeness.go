package survey

import "github.com/sqlite-jsonb/sqlite-jsonb/jsonb"

// likeness returns the chance that one field has a trait of another, from 0 to 1. Empty ones have no say.
func (n *Node) likeness() float64 {
	var (
		fields  []*Node
		traits  [][]string
		holders = map[string]int{}
	)
	for _, field := range n.Fields {
		own := field.traits()
		if len(own) > 0 {
			fields, traits = append(fields, field), append(traits, own)
		}
		for _, trait := range own {
			holders[trait]++
		}
	}
	const mostlyContainers = 0.9
	isContainerOrNull := func(field *Node) bool { return !field.HasScalars() }
	if len(fields) < 2 || n.shareOfFields(isContainerOrNull) < mostlyContainers {
		return 0
	}
	var sum, sumByBytes, bytes float64
	for i, field := range fields {
		shared := 0
		for _, trait := range traits[i] {
			shared += holders[trait] - 1
		}
		chance := float64(shared) / float64(len(traits[i])*(len(fields)-1))
		sum, sumByBytes, bytes = sum+chance, sumByBytes+chance*float64(field.Bytes), bytes+float64(field.Bytes)
	}
	// A wrapper may have several small lists of one sort beside its records, but not dozens.
	const dozens = 24
	if len(fields) >= dozens {
		return sum / float64(len(fields))
	}
	return min(sum/float64(len(fields)), sumByBytes/bytes)
}

// traits describes what is inside n's values, as far as the first names.
func (n *Node) traits() (traits []string) {
	switch {
	case n.Values != nil:
		return n.Values.traitsUnder(".*")
	case n.hasDataKeys():
		return n.Fields[0].traitsUnder(".*")
	case n.Has(jsonb.Object):
		for _, field := range n.Fields {
			traits = append(traits, "."+field.Key)
		}
	case n.Element != nil:
		return n.Element.traitsUnder("[*]")
	case n.HasScalars():
		return []string{n.Only().String()}
	}
	return traits
}

func (n *Node) traitsUnder(step string) []string {
	traits := n.traits()
	for i := range traits {
		traits[i] = step + traits[i]
	}
	return traits
}
