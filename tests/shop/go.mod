// A module of its own, to keep the PostgreSQL client out of the product's.
module github.com/sqlite-jsonb/sqlite-jsonb/tests/shop

go 1.26.0

replace github.com/sqlite-jsonb/sqlite-jsonb => ../..

require (
	github.com/lib/pq v1.10.9
	github.com/sqlite-jsonb/sqlite-jsonb v0.0.0-00010101000000-000000000000
)

require (
	github.com/bytedance/gopkg v0.1.3 // indirect
	github.com/bytedance/sonic v1.15.5 // indirect
	github.com/bytedance/sonic/loader v0.5.3 // indirect
	github.com/cloudwego/base64x v0.1.6 // indirect
	github.com/cockroachdb/apd/v3 v3.2.3 // indirect
	github.com/klauspost/compress v1.21.0 // indirect
	github.com/klauspost/cpuid/v2 v2.2.9 // indirect
	github.com/mattn/go-sqlite3 v1.14.55 // indirect
	github.com/ohler55/ojg v1.28.9 // indirect
	github.com/twitchyliquid64/golang-asm v0.15.1 // indirect
	github.com/ulikunitz/xz v0.5.18 // indirect
	golang.org/x/arch v0.0.0-20210923205945-b76863e36670 // indirect
	golang.org/x/sys v0.51.0 // indirect
)
