// JPQL as Jakarta Persistence 3.2 defines it, and a few of Hibernate's spellings.
//
// The grammar is wider than the language. It has one kind of expression, and takes any name for a function, so that
// the binder, which knows the types, can say what is wrong. Operators repeat in loops and not by recursion, so only
// brackets and CASE make the parser go deeper.
grammar Jpql;

options { caseInsensitive = true; }

statement : (query | update | delete) ';'? EOF ;

wholeExpression : expression EOF ;

query : intersection unionOrExcept* (ORDER BY sortKey (',' sortKey)*)? (LIMIT limit=count)? (OFFSET offset=count rows?)?
        (FETCH (FIRST | NEXT) fetch=count rows ONLY)? ;

unionOrExcept : (UNION | EXCEPT) ALL? intersection ;

intersection : operand intersect* ;

intersect : INTERSECT ALL? operand ;

operand : select | '(' query ')' ;

select : (SELECT DISTINCT? item (',' item)* from? | from) (WHERE where=expression)?
         (GROUP BY groups+=expression (',' groups+=expression)*)? (HAVING having=expression)? ;

item : expression (AS word | identifier)? ;

from : FROM path alias? (join | ',' declaration)* ;

declaration : IN '(' path ')' alias | path alias? ;

join : (LEFT OUTER? | RIGHT OUTER? | FULL OUTER? | INNER | CROSS)? JOIN FETCH? (treat ('.' word)* | path) alias?
       ((ON | WITH) expression)? ;

alias : AS word | identifier ;

sortKey : expression (ASC | DESC)? (NULLS (FIRST | LAST))? ;

count : NUMBER | parameter ;

rows : ROW | ROWS ;

update : UPDATE VERSIONED? path alias? SET assignment (',' assignment)* (WHERE expression)? ;

assignment : path '=' expression ;

delete : DELETE FROM? path alias? (WHERE expression)? ;

expression : conjunction (OR conjunction)* ;

conjunction : negation (AND negation)* ;

negation : NOT* concatenation test? ;

test
    : operator=('=' | '<>' | '!=' | '<' | '<=' | '>' | '>=') ((ALL | ANY | SOME) '(' query ')' | concatenation) # comparison
    | IS NOT? (NULL | EMPTY | TRUE | FALSE)                                                                     # is
    | IS NOT? DISTINCT FROM concatenation                                                                       # differs
    | NOT? BETWEEN concatenation AND concatenation                                                              # between
    | NOT? (LIKE | ILIKE) concatenation (ESCAPE concatenation)?                                                 # like
    | NOT? IN ('(' query ')' | '(' (expression (',' expression)*)? ')' | parameter)                             # in
    | NOT? IN (ELEMENTS | INDICES) '(' path ')'                                                                 # among
    | NOT? MEMBER OF? concatenation                                                                             # member
    ;

concatenation : sum ('||' sum)* ;

sum : product summand* ;

summand : operator=('+' | '-') product UNIT? ;

product : signed (operators+=('*' | '/' | '%') signed)* ;

signed : signs+=('+' | '-')* primary ('.' word)* ;

primary
    : (STRING | NUMBER | TRUE | FALSE | NULL)                                                      # literal
    | '{' IDENTIFIER STRING '}'                                                                    # escapedLiteral
    | parameter                                                                                    # argument
    | '(' query ')'                                                                                # subquery
    | '(' expression ')' (BY UNIT)?                                                                # bracketed
    | EXISTS '(' query ')'                                                                         # exists
    | EXISTS ELEMENTS '(' path ')'                                                                 # occupied
    | CASE subject=expression? (WHEN whens+=expression THEN thens+=expression)+
      (ELSE otherwise=expression)? END                                                             # choice
    | NEW path '(' item (',' item)* ')'                                                            # instance
    | treat                                                                                        # downcast
    | CAST '(' expression AS path ('(' NUMBER (',' NUMBER)? ')')? ')'                              # cast
    | EXTRACT '(' word (OF word)? FROM expression ')'                                              # extract
    | FORMAT '(' expression AS STRING ')'                                                          # formatted
    | POSITION '(' concatenation IN concatenation ')'                                              # position
    | TRIM '(' ((LEADING | TRAILING | BOTH)? character=expression? FROM)? text=expression ')'      # trim
    | LOCAL word                                                                                   # now
    | (identifier | LEFT | RIGHT) '(' (star='*' | DISTINCT? expression (',' expression)*)? ')'
      (FILTER '(' WHERE filter ')')?                                                               # call
    | identifier                                                                                   # name
    ;

filter : expression ;

treat : TREAT '(' expression AS path ')' ;

parameter : NAMED_PARAMETER | NUMBERED_PARAMETER ;

path : word ('.' word)* ;

// Entities and attributes may be called anything. An alias may not be a word that could go on with the statement.
word
    : identifier | AND | AS | BETWEEN | CASE | CROSS | DISTINCT | ELSE | EXCEPT | EXISTS | FALSE | FROM | FULL | HAVING
    | IN | INNER | INTERSECT | IS | JOIN | LEFT | LIKE | NOT | NULL | ON | OR | OUTER | RIGHT | SELECT | THEN | TRUE
    | UNION | WHEN | WHERE | WITH
    ;

identifier
    : IDENTIFIER | QUOTED_IDENTIFIER | ALL | ANY | ASC | BOTH | BY | CAST | DELETE | DESC | EMPTY | END | ESCAPE
    | EXTRACT | FETCH | FIRST | GROUP | ILIKE | LAST | LEADING | LIMIT | LOCAL | MEMBER | NEW | NEXT | NULLS | OF
    | OFFSET | ONLY | ORDER | ROW | ROWS | SET | SOME | TRAILING | TREAT | TRIM | UPDATE | VERSIONED
    | ELEMENTS | FILTER | FORMAT | INDICES | POSITION | UNIT
    ;

ALL : 'all' ; AND : 'and' ; ANY : 'any' ; AS : 'as' ; ASC : 'asc' ;
BETWEEN : 'between' ; BOTH : 'both' ; BY : 'by' ; CASE : 'case' ; CAST : 'cast' ;
CROSS : 'cross' ; DELETE : 'delete' ; DESC : 'desc' ; DISTINCT : 'distinct' ; ELSE : 'else' ;
EMPTY : 'empty' ; END : 'end' ; ESCAPE : 'escape' ; EXCEPT : 'except' ; EXISTS : 'exists' ;
EXTRACT : 'extract' ; FALSE : 'false' ; FETCH : 'fetch' ; FIRST : 'first' ; FROM : 'from' ;
FULL : 'full' ; GROUP : 'group' ; HAVING : 'having' ; ILIKE : 'ilike' ; IN : 'in' ;
INNER : 'inner' ; INTERSECT : 'intersect' ; IS : 'is' ; JOIN : 'join' ; LAST : 'last' ;
LEADING : 'leading' ; LEFT : 'left' ; LIKE : 'like' ; LIMIT : 'limit' ; LOCAL : 'local' ;
MEMBER : 'member' ; NEW : 'new' ; NEXT : 'next' ; NOT : 'not' ; NULL : 'null' ;
NULLS : 'nulls' ; OF : 'of' ; OFFSET : 'offset' ; ON : 'on' ; ONLY : 'only' ;
OR : 'or' ; ORDER : 'order' ; OUTER : 'outer' ; RIGHT : 'right' ; ROW : 'row' ;
ROWS : 'rows' ; SELECT : 'select' ; SET : 'set' ; SOME : 'some' ; THEN : 'then' ;
TRAILING : 'trailing' ; TREAT : 'treat' ; TRIM : 'trim' ; TRUE : 'true' ; UNION : 'union' ;
UPDATE : 'update' ; VERSIONED : 'versioned' ; WHEN : 'when' ; WHERE : 'where' ; WITH : 'with' ;
ELEMENTS : 'elements' ; FILTER : 'filter' ; FORMAT : 'format' ; INDICES : 'indices' ; POSITION : 'position' ;

UNIT : 'year' | 'quarter' | 'month' | 'week' | 'day' | 'hour' | 'minute' | 'second' | 'nanosecond' ;

OPEN : '(' ;
CLOSE : ')' ;
STRING : '\'' (~'\'' | '\'\'')* '\'' | '"' (~["\\] | '\\' .)* '"' ;
NUMBER : (DIGITS ('.' DIGITS?)? | '.' DIGITS) ('e' [+-]? DIGITS)? ('l' | 'f' | 'd' | 'bd' | 'bi')? ;
NAMED_PARAMETER : ':' NAME ;
NUMBERED_PARAMETER : '?' DIGITS? ;
IDENTIFIER : NAME ;
QUOTED_IDENTIFIER : '`' (~'`' | '``')+ '`' ;
SPACE : [\p{White_Space}\uFEFF]+ -> skip ;
COMMENT : '/*' .*? '*/' -> skip ;
UNKNOWN : . ;

fragment DIGITS : [0-9]+ ;
fragment NAME options { caseInsensitive = false; } : [\p{Alpha}_$] [\p{Alnum}\p{Mn}\p{Mc}_$]* ;
