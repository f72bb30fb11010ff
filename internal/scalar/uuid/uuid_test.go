package uuid

import (
	"regexp"
	"testing"
	"time"
)

func TestNewOnesHaveTheirVersionAndOrder(t *testing.T) {
	if id := V4(); !regexp.MustCompile(`^\w{8}-\w{4}-4\w{3}-[89ab]\w{3}-\w{12}$`).MatchString(id) || id == V4() {
		t.Errorf("V4 gave %s", id)
	}
	now := time.UnixMilli(0x0123456789ab)
	first, second := V7(now), V7(now.Add(-time.Hour))
	if first[:15] != "01234567-89ab-7" || second <= first {
		t.Errorf("V7 gave %s and then %s", first, second)
	}
}
