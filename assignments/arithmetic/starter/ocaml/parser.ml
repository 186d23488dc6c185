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

(* The tokens of [text], and then END. *)
let tokenize (_text : string) : token list = failwith "tokenize is not implemented"

(* The tree of all of the tokens. Write parse_s, parse_a and parse_b above it. *)
let parse (_tokens : token list) : tree = failwith "parse is not implemented"

let evaluate (_tree : tree) : int = failwith "evaluate is not implemented"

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
