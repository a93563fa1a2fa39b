- id: tbfmt
  name: tbfmt
  description: Format Tiny BASIC programs
  entry: tbfmt
  language: rust
  files: '(?i)\.(bas|tb)$'

- id: tinybasic-check
  name: tinybasic check
  description: Find errors and likely mistakes in Tiny BASIC programs
  entry: tinybasic check
  language: rust
  files: '(?i)\.(bas|tb)$'
