(* Arithmetic by recursive descent.

   S -> A + S | A - S | A
   A -> B * A | B
   B -> NUM | ( S ) *)

type token = NUM of int | ADD | SUB | MULT | LPAREN | RPAREN | END

type tree =
  | Num of int
  | Add of tree * tree
  | Sub of tree * tree
  | Mult of tree * tree

(* Raise this on bad input. *)
exception Parse_error of string

let tokenize (text : string) : token list =
  let is_digit at = at < String.length text && '0' <= text.[at] && text.[at] <= '9' in
  let rec number_end at = if is_digit at then number_end (at + 1) else at in
  let rec from at =
    if at = String.length text then [ END ]
    else if is_digit at then
      let stop = number_end at in
      NUM (int_of_string (String.sub text at (stop - at))) :: from stop
    else
      match text.[at] with
      | ' ' | '\t' | '\n' -> from (at + 1)
      | '+' -> ADD :: from (at + 1)
      | '-' -> SUB :: from (at + 1)
      | '*' -> MULT :: from (at + 1)
      | '(' -> LPAREN :: from (at + 1)
      | ')' -> RPAREN :: from (at + 1)
      | _ -> raise (Parse_error "illegal character")
  in
  from 0

let lookahead = function
  | token :: _ -> token
  | [] -> raise (Parse_error "there is no token to look at")

let match_token tokens wanted =
  if lookahead tokens = wanted then List.tl tokens else raise (Parse_error "unexpected token")

let rec parse_s tokens =
  let left, tokens = parse_a tokens in
  match lookahead tokens with
  | (ADD | SUB) as sign ->
      let right, tokens = parse_s (match_token tokens sign) in
      ((if sign = ADD then Add (left, right) else Sub (left, right)), tokens)
  | _ -> (left, tokens)

and parse_a tokens =
  let left, tokens = parse_b tokens in
  match lookahead tokens with
  | MULT ->
      let right, tokens = parse_a (match_token tokens MULT) in
      (Mult (left, right), tokens)
  | _ -> (left, tokens)

and parse_b tokens =
  match lookahead tokens with
  | NUM n -> (Num n, match_token tokens (NUM n))
  | _ ->
      let tree, tokens = parse_s (match_token tokens LPAREN) in
      (tree, match_token tokens RPAREN)

let parse (tokens : token list) : tree =
  let tree, tokens = parse_s tokens in
  ignore (match_token tokens END);
  tree

let rec evaluate : tree -> int = function
  | Num n -> n
  | Add (a, b) -> evaluate a + evaluate b
  | Sub (a, b) -> evaluate a - evaluate b
  | Mult (a, b) -> evaluate a * evaluate b

(* The driver, which talks to rdgrade. Leave it as it is. *)

let rec show = function
  | Num n -> Printf.sprintf "(Num %d)" n
  | Add (a, b) -> Printf.sprintf "(Add %s %s)" (show a) (show b)
  | Sub (a, b) -> Printf.sprintf "(Sub %s %s)" (show a) (show b)
  | Mult (a, b) -> Printf.sprintf "(Mult %s %s)" (show a) (show b)

let read_tree text =
  let input = Scanf.Scanning.from_string text in
  let rec node () =
    let tree =
      match Scanf.bscanf input " (%s" (fun label -> label) with
      | "Num" -> Scanf.bscanf input " %d" (fun n -> Num n)
      | label -> (
          let a = node () in
          let b = node () in
          match label with "Add" -> Add (a, b) | "Sub" -> Sub (a, b) | _ -> Mult (a, b))
    in
    Scanf.bscanf input ")" tree
  in
  node ()

let unescape text =
  let plain = Buffer.create 80 and escaped = ref false in
  let add c =
    if !escaped then Buffer.add_char plain (match c with 'n' -> '\n' | 'r' -> '\r' | _ -> c)
    else if c <> '\\' then Buffer.add_char plain c;
    escaped := c = '\\' && not !escaped
  in
  String.iter add text;
  Buffer.contents plain

let reply request =
  let space = String.index request ' ' in
  let text = unescape (String.sub request (space + 1) (String.length request - space - 1)) in
  try
    if String.sub request 0 space = "tree" then "@ok " ^ show (parse (tokenize text))
    else "@ok " ^ string_of_int (evaluate (read_tree text))
  with
  | Parse_error message -> "@error " ^ String.escaped message
  | Stack_overflow -> "@crash Stack_overflow"
  | other -> "@crash " ^ Printexc.to_string other

let () =
  try
    while true do
      print_endline ("\n" ^ reply (read_line ()))
    done
  with End_of_file -> ()
