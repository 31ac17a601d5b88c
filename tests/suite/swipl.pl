% The goals that swipl.rs asks SWI-Prolog. Each term takes a line, in which a unit separator stands
% for a line break.

:- use_module(library(filesex)).
:- use_module(library(occurs)).
:- use_module(library(terms)).

% Writes each two neighbouring clauses of one predicate in SWI-Prolog's own library, after a
% line that says whether they have dicts.
neighbours :-
    absolute_file_name(swi(library), Folder, [file_type(directory)]),
    forall(( directory_member(Folder, File, [recursive(true), extensions([pl])]),
             setup_call_cleanup(open(File, read, In), clauses(In, Clauses), close(In)),
             nextto(A, B, Clauses),
             predicate(A, Same),
             predicate(B, Same)
           ),
           ( ( has_dict(A-B) -> writeln(dicts) ; writeln(plain) ), write_clause(A), write_clause(B) )).

% A dict is `tag{key: value}`, and `Dict.key` looks into one.
has_dict(Term) :-
    sub_term(Sub, Term),
    compound(Sub),
    ( is_dict(Sub) ; compound_name_arity(Sub, '.', 2) ),
    !.

% Those that need the operators of their own file are passed over.
clauses(In, Clauses) :-
    catch(read_term(In, Clause, []), error(syntax_error(_), _), Clause = (:- unread)),
    (   Clause == end_of_file
    ->  Clauses = []
    ;   Clauses = [Clause|More],
        clauses(In, More)
    ).

predicate(Clause, Name/Arity) :-
    callable(Clause),
    Clause \= (:- _),
    (   Clause =.. [Neck, Head, _], memberchk(Neck, [:-, -->, =>])
    ->  true
    ;   Head = Clause
    ),
    callable(Head),
    functor(Head, Name, Arity, _).

write_clause(Clause) :-
    with_output_to(string(Text), portray_clause(Clause)),
    split_string(Text, "\n", "", Lines),
    atomic_list_concat(Lines, '\x1f\', Line),
    writeln(Line).

% Reads two terms and a third, and says whether that is a variant of their lgg.
judge :-
    length(Lines, 3),
    maplist(read_line_to_string(user_input), Lines),
    (   Lines = [end_of_file|_]
    ->  true
    ;   verdict(Lines, Verdict),
        writeln(Verdict),
        judge
    ).

verdict([Left, Right, Answer], Verdict) :-
    (   line_term(Left, A), line_term(Right, B)
    ->  term_subsumer(A, B, Expected),
        (   line_term(Answer, Found), Found =@= Expected
        ->  Verdict = same
        ;   Verdict = other
        )
    ;   Verdict = unread
    ).

line_term(Line, Term) :-
    split_string(Line, "\x1f\", "", Lines),
    atomic_list_concat(Lines, '\n', Text),
    catch(term_string(Term, Text), error(syntax_error(_), _), fail).
