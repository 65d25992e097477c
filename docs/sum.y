/* The Bison file that the manual includes. */
%token NUMBER
%left '+'
%%
sum: sum '+' sum { $$ = $1 + $3; }
   | NUMBER
   ;
