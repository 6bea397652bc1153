-- Several persons have the name of a sender or co-sender. A catalogue asks it here, a scan in
-- unknown_sender.sql.

create procedure accession.ask_ambiguous_senders(block text)
language plpgsql as $$
begin
    call accession.ask_about_names('ambiguous_sender', 'ambiguous', '{senders}', block);
end $$;

create function accession.ambiguous_sender_holds(q accession.questions, document jsonb) returns boolean
language sql stable as $$
    select accession.name_is_unlinked(q, document) and cardinality(accession.namesakes(q)) > 1
$$;

create function accession.ambiguous_sender_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format(accession._('The %s "%s" could be any of %s people.'), accession.role_in_words(q), q.found,
               cardinality(persons)),
        accession._('Answer with one of the candidates, or "ignore".'),
        '{ignore}', 'person', accession.describe_persons(persons))
    from accession.namesakes(q) persons
$$;

create procedure accession.answer_ambiguous_sender(options accession.import_options)
language plpgsql as $$
begin
    call accession.answer_with_persons('ambiguous_sender');
end $$;
