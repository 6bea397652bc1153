-- A catalogue's name has a question mark, or is no name at all.

create procedure accession.ask_doubtful_names(block text)
language plpgsql as $$
begin
    call accession.ask_about_names('doubtful_name', 'doubtful', '{senders, receivers}', block);
end $$;

create function accession.doubtful_name_holds(q accession.questions, document jsonb) returns boolean
language sql stable as $$
    select accession.name_is_unlinked(q, document)
$$;

create function accession.doubtful_name_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format('The %s "%s" does not name anybody for certain.', accession.role_in_words(q), q.found),
        'Answer with a person, or "ignore".',
        '{ignore}', 'person', accession.describe_persons(accession.near_misses(q.found)))
$$;

create procedure accession.answer_doubtful_name(options accession.import_options)
language plpgsql as $$
begin
    call accession.answer_with_persons('doubtful_name');
end $$;
