// Package sqlstate gives every error in this module PostgreSQL's five-character code.
//
//	if sqlstate.Of(err) == sqlstate.MemberNotFound { ... }
//
// The wording of a message may change between releases; its code does not.
package sqlstate

import (
	"errors"
	"fmt"
	"strings"
)

// Code is a SQLSTATE.
type Code string

// The codes this module raises, with the meanings PostgreSQL gives them.
const (
	Warning                    Code = "01000"
	FeatureNotSupported        Code = "0A000"
	CardinalityViolation       Code = "21000"
	StringTooLong              Code = "22001"
	NumericOutOfRange          Code = "22003"
	NullNotAllowed             Code = "22004"
	InvalidDatetimeFormat      Code = "22007"
	DatetimeOverflow           Code = "22008"
	InvalidTimeZoneOffset      Code = "22009"
	InvalidUseOfEscape         Code = "2200C"
	SubstringError             Code = "22011"
	DivisionByZero             Code = "22012"
	IntervalFieldOverflow      Code = "22015"
	InvalidRegex               Code = "2201B"
	InvalidLogarithmArgument   Code = "2201E"
	InvalidPowerArgument       Code = "2201F"
	InvalidWidthBucketArgument Code = "2201G"
	InvalidCharacter           Code = "22021"
	InvalidParameter           Code = "22023"
	InvalidEscapeSequence      Code = "22025"
	ArraySubscriptError        Code = "2202E"
	DuplicateJSONKey           Code = "22030"
	InvalidDatetimeItem        Code = "22031"
	InvalidSubscript           Code = "22033"
	MoreThanOneItem            Code = "22034"
	NoItem                     Code = "22035"
	NonNumericItem             Code = "22036"
	SingletonRequired          Code = "22038"
	ArrayNotFound              Code = "22039"
	MemberNotFound             Code = "2203A"
	NumberNotFound             Code = "2203B"
	ObjectNotFound             Code = "2203C"
	ScalarRequired             Code = "2203F"
	InvalidText                Code = "22P02"
	UntranslatableChar         Code = "22P05"
	NotNullViolation           Code = "23502"
	ForeignKeyViolation        Code = "23503"
	UniqueViolation            Code = "23505"
	CheckViolation             Code = "23514"
	DependentObjectsExist      Code = "2BP01"
	SerializationFailure       Code = "40001"
	InsufficientPrivilege      Code = "42501"
	SyntaxError                Code = "42601"
	DuplicateColumn            Code = "42701"
	AmbiguousColumn            Code = "42702"
	UndefinedColumn            Code = "42703"
	UndefinedObject            Code = "42704"
	DuplicateObject            Code = "42710"
	DuplicateAlias             Code = "42712"
	DatatypeMismatch           Code = "42804"
	WrongObjectType            Code = "42809"
	InvalidForeignKey          Code = "42830"
	CannotCoerce               Code = "42846"
	UndefinedFunction          Code = "42883"
	GeneratedAlways            Code = "428C9"
	UndefinedTable             Code = "42P01"
	DuplicateTable             Code = "42P07"
	InvalidColumnReference     Code = "42P10"
	InvalidTableDefinition     Code = "42P16"
	LimitExceeded              Code = "54000"
	TooComplex                 Code = "54001"
	TooManyColumns             Code = "54011"
	WrongState                 Code = "55000"
	Canceled                   Code = "57014"
	IOError                    Code = "58030"
	UndefinedFile              Code = "58P01"
	Internal                   Code = "XX000"
)

// Error is a one-line message and its code.
type Error struct {
	Code    Code
	Message string
}

const marker = " (SQLSTATE "

// Error ends the message with the code, so that the code survives a trip through SQLite.
func (e *Error) Error() string { return e.Message + marker + string(e.Code) + ")" }

// Errorf returns an [*Error] with this code.
func (c Code) Errorf(format string, args ...any) error {
	return &Error{Code: c, Message: fmt.Sprintf(format, args...)}
}

// Of returns the code of err, or "" if it has none.
// It also reads errors that came back from SQLite as plain text.
func Of(err error) Code {
	_, code := Split(err)
	return code
}

// Split returns the message of err without its code, and the code.
func Split(err error) (message string, code Code) {
	if err == nil {
		return "", ""
	}
	message = err.Error()
	const tail = len(marker) + len("00000)")
	if at := len(message) - tail; at >= 0 && strings.HasPrefix(message[at:], marker) {
		return message[:at], Code(message[at+len(marker) : len(message)-1])
	}
	var coded *Error
	if errors.As(err, &coded) {
		return message, coded.Code
	}
	return message, ""
}
