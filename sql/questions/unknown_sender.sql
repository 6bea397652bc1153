-- Nobody has the name in a scan's file name. With a first name, "detail" holds the last name, so
-- that a later register can settle it; see settle_names.sql.

-- Also asks about the scans whose name several have.
create procedure accession.ask_about_scans_senders()
language sql as $$
    insert into new_questions (kind, relation, record_id, field, topic, found, detail, candidates)
    select case when candidates = '{}' then 'unknown_sender' else 'ambiguous_sender' end,
           'documents', new_id, 'sender_id', sender_text, sender_text,
           case when first_name is not null then jsonb_build_object('last_name', last_name) end, candidates
    from staged_scans where new_id is not null and sender_text is not null and cardinality(candidates) <> 1;
$$;

create function accession.unknown_sender_holds(q accession.questions, document jsonb) returns boolean
language sql stable as $$
    select accession.name_is_unlinked(q, document)
$$;

create function accession.unknown_sender_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format(case when q.detail ? 'last_name' then 'The sender "%s" is not in the register.'
                    else 'The sender "%s" has no first name.' end, q.found),
        case when q.detail ? 'last_name' then 'Add them to the register, or answer with a person or "ignore".'
             else 'Answer with a person or "ignore".' end,
        '{ignore}', 'person', accession.describe_persons(accession.near_misses(q.found)))
$$;

create procedure accession.answer_unknown_sender(options accession.import_options)
language plpgsql as $$
begin
    call accession.answer_with_persons('unknown_sender');
end $$;
