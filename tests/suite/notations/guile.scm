;; What guile.rs asks Guile.

(use-modules (ice-9 rdelim) (ice-9 regex) (srfi srfi-1))

(define (read-all port)
  (unfold eof-object? identity (lambda (_) (read port)) (read port)))

;; The datum without the differences that hopau makes on purpose. It primes or numbers a binder whose
;; name is taken, and a body may lose its `begin`. To it `?a` is a variable, `||` is the empty symbol,
;; and `(λ x t)` is `(lambda (x) t)`.
(define (plain datum)
  (cond ((symbol? datum)
         (let ((name (symbol->string datum)))
           (cond ((string-prefix? "?" name) '?)
                 ((string=? name "||") (string->symbol ""))
                 ((string-any (char-set #\' #\_) name)
                  (string->symbol (regexp-substitute/global #f "('+|_[0-9]+)+$" name 'pre 'post)))
                 (else datum))))
        ((vector? datum) (list->vector (map plain (vector->list datum))))
        ((not (pair? datum)) datum)
        ((and (eq? (car datum) 'λ) (pair? (cdr datum)) (symbol? (cadr datum)))
         (plain `(lambda (,(cadr datum)) ,@(cddr datum))))
        ((and (null? (cdr datum)) (pair? (car datum)) (eq? (caar datum) 'begin))
         (plain (cdar datum)))
        (else (cons (plain (car datum)) (plain (cdr datum))))))

;; Takes the name of a file and hopau's printing of its forms, on a line each, and so on. It writes
;; each form that has not come back, and then how many have.
(define (judge)
  (let next ((same 0))
    (let* ((file (read-line)) (printed (read-line)))
      (if (eof-object? file)
          (format #t "~a~%" same)
          (let ((forms (call-with-input-file file read-all #:encoding "UTF-8")))
            (read-enable 'r7rs-symbols)
            (let ((again (call-with-input-string printed read-all)))
              (read-disable 'r7rs-symbols)
              (unless (= (length forms) (length again))
                (format #t "~a has ~a forms, not ~a~%" file (length forms) (length again)))
              (next (+ same (count (lambda (form copy)
                                     (or (equal? (plain form) (plain copy))
                                         (not (format #t "~a: ~s is ~s~%" file form copy))))
                                   forms again)))))))))
