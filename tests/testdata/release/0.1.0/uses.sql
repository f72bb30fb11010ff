-- dialect: postgres

-- case: the indexes hold what the functions give
PRAGMA integrity_check;
-- ok
SELECT city, quote(latitude), quote(longitude) FROM places ORDER BY id;
-- Oslo | '59.916690286400001' | '10.199999999999999'
-- Lima | -12.5 | -77

-- case: the declared table is read
SELECT s.* FROM places, sights(doc) s;
-- 1 | fort | 0
-- 2 | ship | 12

-- case: triggers, indexes and the materialized view follow writes
INSERT INTO places (doc) SELECT replace(doc, 'Oslo', 'Bodø') FROM places WHERE id = 1;
UPDATE places SET doc = replace(doc, '"fee": 12', '"fee": 30') WHERE id = 3;
DELETE FROM places WHERE id = 1;
SELECT * FROM audit WHERE id = 3;
-- 3 | 1 | fort
-- 3 | 2 | ship
SELECT * FROM fees;
-- Bodø | 30
PRAGMA integrity_check;
-- ok
