-- Nobody has the name in a scan's file name. With a first name, "detail" holds the last name, so
-- that a later register can settle it; see settle_names.sql.

-- For the "named_fields". Also asks about the names that several have, and closes what was asked of a former name.
create procedure accession.ask_about_scans_names()
language sql set enable_seqscan = off as $$
    update accession.questions q set closed_by = accession.current_import()
    from named_fields f
    where q.record_id = f.document_id and q.closed_by is null and q.kind <> 'edit_conflict'
      and q.field = case f.field when 'sender' then 'sender_id' when 'receiver' then 'receivers' end;

    insert into new_questions (kind, relation, record_id, field, topic, found, detail, candidates)
    select case when field = 'receiver' then 'ambiguous_receiver' when candidates = '{}' then 'unknown_sender'
                else 'ambiguous_sender' end,
           'documents', document_id, case field when 'sender' then 'sender_id' else 'receivers' end, text, text,
           jsonb_strip_nulls(jsonb_build_object('last_name', last_name)), candidates
    from named_fields where text <> '' and (cardinality(candidates) > 1 or (field = 'sender' and candidates = '{}'));
$$;

create function accession.unknown_sender_holds(q accession.questions, document jsonb) returns boolean
language sql stable as $$
    select accession.name_is_unlinked(q, document)
$$;

create function accession.unknown_sender_cause(q accession.questions) returns text
language sql stable as $$
    select accession.fold(q.found)
$$;

create function accession.unknown_sender_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format(case when q.detail ? 'last_name' then accession._('The sender "%s" is not in the register.')
                    else accession._('The sender "%s" has no first name.') end, q.found),
        case when q.detail ? 'last_name' then accession._('Add them to the register, or answer with a person or "ignore".')
             else accession._('Answer with a person or "ignore".') end,
        '{ignore}', 'person', accession.describe_persons(accession.near_misses(q.found)))
$$;

create procedure accession.answer_unknown_sender(options accession.import_options)
language plpgsql as $$
begin
    call accession.answer_with_persons('unknown_sender');
end $$;

-- After a catalogue. A scan that came later would have found the persons whom it has brought.
create procedure accession.settle_unknown_senders()
language plpgsql as $$
begin
    if exists (select from accession.merge_steps where import_id = accession.current_import() and relation = 'persons')
       and exists (select from accession.questions where closed_by is null and kind = 'unknown_sender') then
        call accession.link_settled_names();
    end if;
end $$;
