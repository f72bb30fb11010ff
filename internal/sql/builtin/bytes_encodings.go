package builtin

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Bytes as text, and text as bytes.
//
//	SELECT encode(convert_to('é', 'UTF8'), 'hex'), convert_from(decode('w6k=', 'base64'), 'UTF8');  -- c3a9, é
var byteaEncodings = family{Dialects: onlyPostgres18, Volatility: Immutable, Functions: []Function{
	{Signature: "encode(bytes bytea, format text) text", Native: "pg_encode", Eval: encodeAs},
	{Signature: "decode(string text, format text) bytea", Native: "pg_decode", Eval: decodeFrom},
	{
		Signature: "convert_to(string text, encoding text) bytea",
		Native:    "pg_convert_to", Eval: inUTF8(textAsBytes),
	},
	{
		Signature: "convert_from(bytes bytea, encoding text) text",
		Native:    "pg_convert_from", Eval: inUTF8(decodeBytes),
	},
	{Signature: "sha256(bytes bytea) bytea", Native: "pg_sha256", Eval: hashBytes},
}}

func encodeAs(c Call) error {
	const base64Line = 57 // the bytes of 76 characters
	if err := c.CheckSize(2 * len(c.Text(0))); err != nil {
		return err
	}
	var text []byte
	switch bytes := []byte(c.Text(0)); strings.ToLower(c.Text(1)) {
	case "hex":
		text = hex.AppendEncode(text, bytes)
	case "base64":
		for line := range slices.Chunk(bytes, base64Line) {
			text = base64.StdEncoding.AppendEncode(text, line)
			if len(line) == base64Line {
				text = append(text, '\n')
			}
		}
	default:
		return otherFormat(c.Text(1))
	}
	c.ReturnText(nocopy.String(text))
	return nil
}

func decodeFrom(c Call) error {
	var read func(string) ([]byte, error)
	switch strings.ToLower(c.Text(1)) {
	case "hex":
		read = readHex
	case "base64":
		read = readBase64
	default:
		return otherFormat(c.Text(1))
	}
	bytes, err := read(c.Text(0))
	c.ReturnBlob(nocopy.String(bytes))
	return err
}

func readBase64(text string) ([]byte, error) {
	bytes, err := base64.StdEncoding.DecodeString(strings.NewReplacer(" ", "", "\t", "").Replace(text))
	if err != nil {
		return nil, sqlstate.InvalidParameter.Errorf("the text is not base64, or lacks its padding")
	}
	return bytes, nil
}

func otherFormat(name string) error {
	return sqlstate.FeatureNotSupported.Errorf("the format %s is not supported; use hex or base64", excerpt.Quoted(name))
}

func inUTF8(convert func(Call) error) func(Call) error {
	return func(c Call) error {
		if name := c.Text(1); !strings.EqualFold(name, "UTF8") && !strings.EqualFold(name, "UTF-8") {
			return sqlstate.FeatureNotSupported.Errorf("the encoding %s is not supported; use UTF8", excerpt.Quoted(name))
		}
		return convert(c)
	}
}

func textAsBytes(c Call) error {
	c.ReturnBlob(c.Text(0))
	return nil
}

func hashBytes(c Call) error {
	sum := sha256.Sum256([]byte(c.Text(0)))
	c.ReturnBlob(string(sum[:]))
	return nil
}
