-- note: The rows that the release gave, sorted. Written by go test -freeze.

-- case: query_2
SELECT * FROM query_2;
-- 1 | B | 40
-- 2 | A | 14

-- case: query_3
SELECT * FROM query_3;
-- 1 | B | 40
-- 2 | A | 14

-- case: query_4
SELECT * FROM query_4;
-- 1 | B | 40

-- case: query_5
SELECT * FROM query_5;
-- 1 | A | 4
-- 1 | B | 40
-- 2 | A | 14

-- case: query_6
SELECT * FROM query_6;
-- 1 | A | 4
-- 1 | B | 40
-- 2 | A | 14

-- case: query_7
SELECT * FROM query_7;
-- 1 | A | 4
-- 2 | A | 14

-- case: query_8
SELECT * FROM query_8;
-- 1 | x | 1
-- 1 | x | 3
-- 1 | y | 2
-- 2 | NULL | NULL
-- 3 | z | 1
-- 4 | NULL | NULL

-- case: query_9
SELECT * FROM query_9;
-- 1 | x | 1
-- 1 | x | 3
-- 2 | NULL | NULL
-- 3 | z | 1
-- 4 | NULL | NULL

-- case: query_10
SELECT * FROM query_10;
-- 1 | bb | 2
-- 1 | ccc | 3
-- 2 | NULL | NULL
-- 3 | NULL | NULL
-- 4 | NULL | NULL

-- case: query_11
SELECT * FROM query_11;
-- 1 | 2 | 1
-- 2 | 7 | 1
-- 3 | NULL | NULL
-- 4 | NULL | NULL

-- case: query_12
SELECT * FROM query_12;
-- 1 | x | 3
-- 1 | y | 2
-- 2 | NULL | NULL
-- 3 | NULL | NULL
-- 4 | NULL | NULL

-- case: query_13
SELECT * FROM query_13;
-- 1 | 20 | 2
-- 2 | NULL | NULL
-- 3 | NULL | NULL
-- 4 | NULL | NULL

-- case: query_14
SELECT * FROM query_14;
-- 1 | 1 | 1 | qty
-- 1 | 1 | 2 | qty
-- 2 | 1 | 3 | qty

-- case: query_15
SELECT * FROM query_15;
-- 1 | 1 | 1 | sku
-- 1 | 1 | 2 | sku
-- 2 | 1 | 3 | sku

-- case: query_16
SELECT * FROM query_16;
-- 1 | 1 | 1 | parts
-- 1 | 1 | 1 | price
-- 1 | 1 | 1 | qty
-- 1 | 1 | 1 | sku
-- 1 | 1 | 2 | parts
-- 1 | 1 | 2 | price
-- 1 | 1 | 2 | qty
-- 1 | 1 | 2 | sku
-- 2 | 1 | 3 | parts
-- 2 | 1 | 3 | price
-- 2 | 1 | 3 | qty
-- 2 | 1 | 3 | sku

-- case: query_17
SELECT * FROM query_17;
-- 1 | 1 | 1 | sku
-- 1 | 1 | 2 | sku
-- 2 | 1 | 3 | sku

-- case: query_18
SELECT * FROM query_18;
-- 1 | 2

-- case: query_19
SELECT * FROM query_19;
-- 1 | 2
-- 3 | 2

-- case: query_20
SELECT * FROM query_20;
-- 1 | 2
-- 2 | 3

-- case: query_21
SELECT * FROM query_21;

-- case: query_22
SELECT * FROM query_22;
-- 1 | 3

-- case: query_23
SELECT * FROM query_23;
-- 1
-- 2

-- case: query_24
SELECT * FROM query_24;
-- 2
-- 3
-- 4

-- case: query_25
SELECT * FROM query_25;
-- 3
-- 4

-- case: query_26
SELECT * FROM query_26;
-- 3
-- 4

-- case: query_27
SELECT * FROM query_27;
-- 1 | B
-- 2 | A
-- 3 | NULL
-- 4 | NULL

-- case: query_28
SELECT * FROM query_28;
-- 1 | 2.75
-- 2 | 0.875
-- 3 | NULL
-- 4 | NULL

-- case: query_29
SELECT * FROM query_29;
-- 1 | 2
-- 2 | 1
-- 3 | 0
-- 4 | 0

-- case: query_30
SELECT * FROM query_30;
-- 1 | A | 2 | NULL
-- 1 | B | 20 | NULL
-- 2 | A | 7 | NULL

-- case: query_31
SELECT * FROM query_31;
-- 1 | A | 2 | 9.5
-- 1 | B | 20 | 3.0
-- 2 | A | 7 | NULL

-- case: query_32
SELECT * FROM query_32;
-- 1 | A | 2 | NULL
-- 1 | B | 20 | NULL
-- 2 | A | 7 | NULL

-- case: query_33
SELECT * FROM query_33;
-- 1 | "A" | 2 | 9.5
-- 1 | "B" | 20 | 3
-- 2 | "A" | 7 | NULL

-- case: query_34
SELECT * FROM query_34;
-- 1 | A | 2 | [1,2]
-- 1 | B | 20 | []
-- 2 | A | 7 | [3]

-- case: query_35
SELECT * FROM query_35;
-- 1 | A | 2 | 9.5
-- 1 | B | 20 | 3.0
-- 2 | A | 7 | NULL

-- case: query_36
SELECT * FROM query_36;
-- 1 | 5 | 1 | ["x","y","x"]
-- 2 | 40 | 0 | []
-- 3 | NULL | NULL | ["z"]

-- case: query_37
SELECT * FROM query_37;
-- 1 | 5 | true | ["x","y","x"]
-- 2 | 40 | false | []
-- 3 | NULL | NULL | ["z"]

-- case: query_38
SELECT * FROM query_38;
-- 1 | 5 | 1 | ["x","y","x"]
-- 2 | 40 | 0 | []
-- 3 | NULL | NULL | ["z"]

-- case: query_39
SELECT * FROM query_39;
-- 1 | x | A
-- 1 | x | NULL
-- 1 | y | B
-- 2 | NULL | A
-- 3 | z | NULL

-- case: query_40
SELECT * FROM query_40;
-- 1 | "x" | 2
-- 1 | "x" | NULL
-- 1 | "y" | 20
-- 2 | NULL | 7
-- 3 | "z" | NULL

-- case: query_41
SELECT * FROM query_41;
-- 1 | "x" | 1
-- 1 | "x" | NULL
-- 1 | "y" | NULL
-- 2 | NULL | 3
-- 3 | "z" | NULL

-- case: query_42
SELECT * FROM query_42;
-- 1 | x | 1
-- 1 | x | NULL
-- 1 | y | NULL
-- 2 | NULL | 3
-- 3 | z | NULL

-- case: query_43
SELECT * FROM query_43;
-- 2
-- 3
-- 5

-- case: query_44
SELECT * FROM query_44;
-- 1
-- 2
-- 3

-- case: query_45
SELECT * FROM query_45;
-- 1
-- 2
-- 3

-- case: query_46
SELECT * FROM query_46;
-- x | 2
-- y | 1
-- z | 1

-- case: query_47
SELECT * FROM query_47;
-- x | 2
-- y | 1
-- z | 1

-- case: query_48
SELECT * FROM query_48;
-- a | 2
-- bb | 1
-- ccc | 1

-- case: query_49
SELECT * FROM query_49;
-- a | 2
-- bb | 1
-- ccc | 1

-- case: query_50
SELECT * FROM query_50;
-- {"v":false}
-- {"v":null}
-- {"v":true}
-- {"v":true}

-- case: query_51
SELECT * FROM query_51;
-- [[1,2,3,4],null]
-- [[1,2,3,4],null]
-- [[1,2,3,4],null]

-- case: query_52
SELECT * FROM query_52;
-- {"v":"none"}
-- {"v":false}
-- {"v":true}

-- case: query_53
SELECT * FROM query_53;
-- NULL
-- false
-- true
-- true

-- case: query_54
SELECT * FROM query_54;
-- {"v":"x"}
-- {"v":"z"}
-- {"v":null}
-- {"v":null}

-- case: query_55
SELECT * FROM query_55;
-- [false,null]
-- [null,null]
-- [true,null]

-- case: query_56
SELECT * FROM query_56;
-- {"a":1,"bb":"two","ccc":[3]}

-- case: query_57
SELECT * FROM query_57;
-- {"bb":"two","ccc":[3]}

-- case: query_58
SELECT * FROM query_58;
-- {"bb":"two","ccc":[3],"z":"1"}

-- case: query_59
SELECT * FROM query_59;
-- {"bb":"two","ccc":[3],"z":"1"}

-- case: query_60
SELECT * FROM query_60;
-- 0 | array
-- 1 | array
-- 1 | array
-- 1 | object
-- 2 | number
-- 2 | number
-- 2 | number
-- 2 | number

-- case: query_61
SELECT * FROM query_61;
-- 0 | array
-- 1 | object

-- case: query_62
SELECT * FROM query_62;
-- 0 | array

-- case: query_63
SELECT * FROM query_63;
-- 0 | object

-- case: query_64
SELECT * FROM query_64;
-- 0 | array
-- 1 | array
-- 2 | number

-- case: query_65
SELECT * FROM query_65;
-- 0 | array
-- 1 | null
-- 1 | number

-- case: query_66
SELECT * FROM query_66;
-- 1 | 1 | B | NULL
-- 2 | 1 | A | 3

-- case: query_67
SELECT * FROM query_67;

-- case: query_68
SELECT * FROM query_68;
-- 2 | 1 | A | 3

-- case: query_69
SELECT * FROM query_69;
-- 1 | NULL | NULL | NULL
-- 2 | NULL | NULL | NULL
-- 3 | NULL | NULL | NULL
-- 4 | NULL | NULL | NULL

-- case: query_70
SELECT * FROM query_70;
-- 1 | 1 | B | NULL
-- 2 | 1 | A | 3
-- 3 | NULL | NULL | NULL
-- 4 | NULL | NULL | NULL

-- case: query_71
SELECT * FROM query_71;
-- 4 | NULL | NULL | NULL

-- case: query_72
SELECT * FROM query_72;
-- 1 | 1 | ["x","y","x"] | 1
-- 2 | 1 | [] | 1
-- 3 | 1 | ["z"] | 0

-- case: query_73
SELECT * FROM query_73;
-- 1 | 1 | [] | 1
-- 2 | 0 | [] | 1
-- 3 | NULL | [] | 0

-- case: query_74
SELECT * FROM query_74;
-- 1 | NULL | [] | 1
-- 2 | NULL | [] | 1
-- 3 | NULL | [] | 0

-- case: query_75
SELECT * FROM query_75;
-- 1 | true | NULL | 1
-- 2 | false | NULL | 1
-- 3 | NULL | NULL | 0

-- case: query_76
SELECT * FROM query_76;
-- 1 | 5 | ["x","y","x"] | 1
-- 2 | 40 | [] | 1
-- 3 | NULL | ["z"] | 0

-- case: query_77
SELECT * FROM query_77;
-- p | "a"
-- p | 1
-- q | []

-- case: query_78
SELECT * FROM query_78;
-- p | "a"
-- p | 1
-- q | []

-- case: query_79
SELECT * FROM query_79;
-- 1 | 1 | 1 | "x"
-- 2 | 1 | 1 | NULL
-- 3 | 1 | 0 | "z"
-- 4 | NULL | NULL | NULL

-- case: query_80
SELECT * FROM query_80;
-- 1 | 1 | 1 | "x"
-- 2 | 1 | 0 | NULL
-- 3 | 1 | 0 | "z"
-- 4 | NULL | NULL | NULL

-- case: query_81
SELECT * FROM query_81;
-- 1 | 0 | 1 | "x"
-- 2 | 1 | 1 | NULL
-- 3 | 0 | 1 | "z"
-- 4 | NULL | NULL | NULL

-- case: query_82
SELECT * FROM query_82;
-- 1 | 1 | 0 | "x"
-- 2 | 0 | 0 | NULL
-- 3 | 0 | 0 | "z"
-- 4 | NULL | NULL | NULL

-- case: query_83
SELECT * FROM query_83;
-- 1 | 1 | 1 | "x"
-- 2 | 1 | 1 | NULL
-- 3 | 1 | 1 | "z"
-- 4 | NULL | NULL | NULL

-- case: query_84
SELECT * FROM query_84;
-- 1 | 1 | 0 | "x"
-- 2 | 1 | 0 | NULL
-- 3 | 1 | 0 | "z"
-- 4 | NULL | NULL | NULL

-- case: query_85
SELECT * FROM query_85;
-- 2

-- case: query_86
SELECT * FROM query_86;
-- 2

-- case: query_87
SELECT * FROM query_87;
-- 1
-- 2

-- case: query_88
SELECT * FROM query_88;
-- 2
-- 3
-- 4

-- case: query_89
SELECT * FROM query_89;
-- 2

-- case: query_90
SELECT * FROM query_90;
-- 1

-- case: query_91
SELECT * FROM query_91;
-- 0

-- case: query_92
SELECT * FROM query_92;
-- 0

-- case: query_93
SELECT * FROM query_93;
-- 1

-- case: query_94
SELECT * FROM query_94;
-- 0

-- case: query_95
SELECT * FROM query_95;
-- 1

-- case: query_96
SELECT * FROM query_96;
-- {"1":{"id":1,"tags":["x","y","x"]},"2":{"id":2,"tags":[]},"3":{"id":3,"tags":["z"]},"4":{"id":4,"tags":null}}

-- case: query_97
SELECT * FROM query_97;
-- [{"id":1,"n":"5"},{"id":2,"n":"40"},{"id":3,"n":null},{"id":4,"n":null}]

-- case: query_98
SELECT * FROM query_98;
-- {"1":{"id":1,"n":"5"},"2":{"id":2,"n":"40"},"3":{"id":3,"n":null},"4":{"id":4,"n":null}}

-- case: query_99
SELECT * FROM query_99;
-- [{"id":1,"paid":true},{"id":2,"paid":false},{"id":3,"paid":null},{"id":4,"paid":true}]

-- case: query_100
SELECT * FROM query_100;
-- [{"id":1,"paid":true},{"id":2,"paid":false},{"id":3,"paid":null},{"id":4,"paid":true}]

-- case: query_101
SELECT * FROM query_101;
-- 1

-- case: query_102
SELECT * FROM query_102;
-- 1

-- case: query_103
SELECT * FROM query_103;
-- 0

-- case: query_104
SELECT * FROM query_104;
-- 0

-- case: query_105
SELECT * FROM query_105;
-- 1

-- case: query_106
SELECT * FROM query_106;
-- 0

-- case: query_107
SELECT * FROM query_107;
-- 0

-- case: query_110
SELECT * FROM query_110;
-- 0

-- case: query_111
SELECT * FROM query_111;
-- 0

-- case: query_112
SELECT * FROM query_112;
-- 0

-- case: query_113
SELECT * FROM query_113;
-- NULL | NULL | 0

-- case: query_114
SELECT * FROM query_114;
-- NULL | NULL | 0

-- case: query_115
SELECT * FROM query_115;
-- NULL | NULL | 0

-- case: query_116
SELECT * FROM query_116;
-- NULL | NULL | 0

-- case: query_117
SELECT * FROM query_117;
-- NULL | NULL | 0

-- case: query_118
SELECT * FROM query_118;
-- NULL | NULL | 0

-- case: query_119
SELECT * FROM query_119;
-- number | NULL

-- case: query_120
SELECT * FROM query_120;
-- number | NULL

-- case: query_121
SELECT * FROM query_121;
-- object | NULL

-- case: query_122
SELECT * FROM query_122;
-- number | NULL

-- case: query_123
SELECT * FROM query_123;
-- array | NULL

-- case: query_124
SELECT * FROM query_124;
-- object | NULL

-- case: query_125
SELECT * FROM query_125;
-- 123456789012345678901234.5

-- case: query_127
SELECT * FROM query_127;
-- null

-- case: query_128
SELECT * FROM query_128;
-- NULL

-- case: query_129
SELECT * FROM query_129;
-- 3

-- case: query_130
SELECT * FROM query_130;
-- 0.001
