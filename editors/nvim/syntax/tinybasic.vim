" No pattern needs a word boundary, since keywords touch variables: 10FORI=1TO9.
" Of two that match at one place, the later wins.
if exists('b:current_syntax')
  finish
endif

syntax case ignore
syntax match tinybasicVariable /\a/
syntax match tinybasicNumber /\d\+/
syntax match tinybasicOperator /[-+*/^=<>]/
syntax match tinybasicFunction /\vABS|SGN|RND|USR|RN|TB\ze\s*\(/
syntax match tinybasicKeyword /\vGO\s*TO|GO\s*SUB|RANDOMIZE|RETURN|PRINT|INPUT|CLEAR|THEN|STEP|NEXT|READ|DATA|STOP|LIST|LET|FOR|DIM|END|RUN|RET|NXT|LST|NEW|SZE|IF|ON|TO|PR|IN/
syntax match tinybasicLabel /^\s*\d\+/
syntax match tinybasicString /\v"(\\"(.*")@=|[^"])*"?|'[^']*'?/
syntax match tinybasicComment /REM.*\|^#!.*/ contains=@Spell

highlight default link tinybasicVariable Identifier
highlight default link tinybasicNumber Number
highlight default link tinybasicOperator Operator
highlight default link tinybasicFunction Function
highlight default link tinybasicKeyword Statement
highlight default link tinybasicLabel Label
highlight default link tinybasicString String
highlight default link tinybasicComment Comment

let b:current_syntax = 'tinybasic'
