package dump

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
)

// selfContained returns the objects that were asked for, with what they need of ours. A gin index comes whole, and so do
// the helpers that a view or a trigger calls. The hooks of a materialized view stay behind with its state, or no write would succeed.
func selfContained(all []object) []object {
	var asked []object
	comesWhole := map[string]bool{}
	for _, o := range all {
		if !o.isAsked {
			continue
		}
		asked = append(asked, o)
		if family := familyOf(o.Name); o.Kind == schema.Table || strings.Contains(family, "$gin$") {
			comesWhole[family] = true
		}
	}
	return slices.DeleteFunc(all, func(o object) bool {
		if family := familyOf(o.Name); family != "" {
			return !comesWhole[family]
		}
		calls := func(user object) bool { return user.Mentions(o.Name) }
		isHelper := o.Module() == helper.Module
		return !o.isAsked && (!isHelper || !slices.ContainsFunc(asked, calls))
	})
}

// familyOf returns what the names of all the parts of one index or materialized view start with, or "" for another name.
func familyOf(name string) string {
	family := name[:strings.LastIndexByte(name, '$')+1]
	if !strings.HasPrefix(family, helper.NamePrefix) || family == helper.NamePrefix {
		return ""
	}
	return family
}
