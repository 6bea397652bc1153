# Bash completion for accession. Commands and options come from its --help, and so stay in step.

_accession() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices
    local -a command=("${COMP_WORDS[1]}")
    [[ ${COMP_WORDS[1]} =~ ^(person|document|db)$ ]] && command+=("${COMP_WORDS[2]}")

    if ((COMP_CWORD <= ${#command[@]})); then
        choices=$("$1" --help | awk -v n="$COMP_CWORD" -v first="${command[0]}" \
            '/^  [a-z]/ && (n == 1 || $1 == first) { print $n }')
    elif [[ $word == -* ]]; then
        choices=$("$1" "${command[@]}" --help | awk '/^  --/ { print $1 }')
    elif [[ $previous == --kind || $previous == export ]]; then
        choices="tags persons relationships documents transcriptions journeys"
        [[ $previous == export ]] && choices+=" scans site cmif"
    else
        choices=$("$1" "${command[@]}" --help | awk -v flag="$previous" \
            '$1 == flag && gsub(/\|/, " ", $2) { print $2 }')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word" | sort -u)
}

complete -o default -F _accession accession
