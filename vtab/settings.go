package vtab

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

type settings struct {
	maxExpansion  int64 // 0 for none
	maxSteps      int64 // 0 for the default
	truncate      bool
	skipMalformed bool
	zone          *time.Location
	pushdown      bool
	optimize      bool
	locked        bool
}

func defaultSettings() settings { return settings{zone: time.UTC, pushdown: true, optimize: true} }

// setting reads and writes one field. get returns nil, an int64 or a string.
type setting struct {
	get func(s *settings) any
	set func(s *settings, value string) error
}

var settingsByName = map[string]setting{
	"max_expansion": limit(func(s *settings) *int64 { return &s.maxExpansion }),
	"max_steps":     limit(func(s *settings) *int64 { return &s.maxSteps }),
	"on_limit":      errorOr("truncate", func(s *settings) *bool { return &s.truncate }),
	"on_malformed":  errorOr("skip", func(s *settings) *bool { return &s.skipMalformed }),
	"pushdown":      flag(func(s *settings) *bool { return &s.pushdown }),
	"optimize":      flag(func(s *settings) *bool { return &s.optimize }),
	"locked":        flag(func(s *settings) *bool { return &s.locked }),
	"timezone":      {func(s *settings) any { return s.zone.String() }, setZone},
}

// SettingNames lists the settings in an order that they can be set in, which puts locked last.
func SettingNames() []string {
	names := slices.Sorted(maps.Keys(settingsByName))
	return append(slices.DeleteFunc(names, func(name string) bool { return name == "locked" }), "locked")
}

// limit is a positive number, or NULL for the default.
func limit(field func(*settings) *int64) setting {
	get := func(s *settings) any {
		if *field(s) == 0 {
			return nil
		}
		return *field(s)
	}
	return setting{get, func(s *settings, value string) error {
		n, err := strconv.ParseInt(value, 10, 64)
		if value != "" && (err != nil || n < 1) {
			return refuse(value, "a whole number above 0, or NULL for the default")
		}
		*field(s) = n
		return nil
	}}
}

func errorOr(other string, field func(*settings) *bool) setting {
	get := func(s *settings) any {
		if *field(s) {
			return other
		}
		return "error"
	}
	return setting{get, func(s *settings, value string) error {
		if !strings.EqualFold(value, "error") && !strings.EqualFold(value, other) {
			return refuse(value, "'error' or '"+other+"'")
		}
		*field(s) = strings.EqualFold(value, other)
		return nil
	}}
}

func flag(field func(*settings) *bool) setting {
	get := func(s *settings) any {
		if *field(s) {
			return int64(1)
		}
		return int64(0)
	}
	return setting{get, func(s *settings, value string) error {
		on, err := numeric.ParseBool(value)
		if err != nil {
			return refuse(value, "1 or 0")
		}
		*field(s) = on
		return nil
	}}
}

func setZone(s *settings, value string) error {
	zone, found := datetime.LoadZone(value)
	if !found {
		return refuse(value, "a name such as 'Europe/Paris', or an offset such as '+05:30'")
	}
	s.zone = zone
	return nil
}

func refuse(value, wanted string) error {
	return sqlstate.InvalidParameter.Errorf("%s is not allowed; use %s", excerpt.Quoted(value), wanted)
}

func lookupSetting(name string) (setting, error) {
	found, ok := settingsByName[strings.ToLower(name)]
	if !ok {
		return found, sqlstate.UndefinedObject.Errorf(
			"there is no setting %s; the settings are %s", excerpt.Quoted(name), strings.Join(SettingNames(), ", "))
	}
	return found, nil
}

// Locked reports whether jsonb_config('locked', 1) has been called.
func (s *Session) Locked() bool { return s.settings.locked }

// compiler is the owner of a connection, which the setting optimize is meant for.
type compiler interface{ SetOptimizing(on bool) }

// Set changes a setting, as jsonb_config(name, value) does. An empty value is NULL.
func (s *Session) Set(name, value string) error {
	found, err := lookupSetting(name)
	if err != nil {
		return err
	}
	if len(s.guards.stack) > 0 {
		return sqlstate.WrongState.Errorf("%s cannot change while jsonb_stream_guard is being read", name)
	}
	changed := s.settings
	if err := found.set(&changed, value); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if s.settings.locked && found.get(&changed) != found.get(&s.settings) {
		return sqlstate.InsufficientPrivilege.Errorf("%s cannot change: the settings of this connection are locked", name)
	}
	s.settings = changed
	if owner, ok := s.conn.State.(compiler); ok {
		owner.SetOptimizing(changed.optimize)
	}
	return nil
}

// settingText takes a REAL that is whole for an integer, since JavaScript binds every number as one.
func settingText(arg *bridge.Value) string {
	if arg.Kind() == bridge.Real && arg.Float() == math.Trunc(arg.Float()) && math.Abs(arg.Float()) < math.MaxInt64 {
		return strconv.FormatInt(int64(arg.Float()), 10)
	}
	return textOf(arg)
}

// jsonb_config(name[, value]) reads a setting of this connection, or sets it and reads it back.
//
//	SELECT jsonb_config('max_expansion', 1000);  -- 1000
//
// A view or a trigger cannot call it, so a database cannot change how it is read.
var config = scalarFunction{
	signature: signature{Name: "jsonb_config", Args: []string{"name", "value"}, Optional: 1},
	Flags:     bridge.DirectOnly,
	Call: func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		name := textOf(&args[0])
		found, err := lookupSetting(name)
		if err == nil && len(args) == 2 {
			err = w.Set(name, settingText(&args[1]))
		}
		if err != nil {
			return err
		}
		switch value := found.get(&w.settings).(type) {
		case int64:
			result.Value.SetInt(value)
		case string:
			result.SetText(value, 0)
		}
		return nil
	},
}
