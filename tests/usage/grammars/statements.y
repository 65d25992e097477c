/* A small language that uses what a reader of Bison files has to cope with. */
%{
static const char *closer = "%}"; /* } */
#if 0
#error it's not closed
#endif
%}
%require "3.2"
%define api.value.type {std::variant<int, char>}
%code requires { auto raw = R"x( }" )x"; long big = 1'000; }
%union { int number; }
%name-prefix="calc"
%destructor { free($$); } <*> NAME
%token <std::pair<int, int>> NUM 300 _("number") NAME
%token END 0 "end of file" LP "(" ASSIGN ":=", SPARE
%token IF ELSE;
%type <number> expr
%precedence THEN
%precedence ELSE
%nonassoc '<'
%left '+' '-'
%right NEG
%expect 8
%start unit
%%
unit: stmt-list END
stmt-list[all]: %empty | stmt-list[before] stmt { $all = '}'; };;
stmt
    : NAME { begin(); } { again(); } ":=" expr '\n' // }
    | IF expr stmt %prec THEN
    | IF expr stmt ELSE <number>{ $$ = 1; }[mid] stmt
    | error recovery
    ;
    | '\033' eps
recovery: '\n'
eps:
expr: expr '<' expr | expr '+' expr | expr sign expr
    | %prec NEG '-' expr
    | "(" expr ')' | '(' '\'' | "number"
sign: '-';
unused: NUM;
%%
int main(void) { return yyparse(); ' "
