-- A collection had a row without a key, and has it no more. "found" is the collection.

-- Before the unchanged rows are taken out. A row that is back closes its question.
create procedure accession.ask_missing_from_source(of_relation text, collection text)
language plpgsql as $$
declare
    prefix text := accession.content_key_prefix(collection);
    has_any boolean;
begin
    execute accession.expand('select min(key) < $1 || ''z'' from @bases where key > $1 and is_current', of_relation)
    into has_any using prefix;
    if has_any is not true then
        return;
    end if;

    execute accession.expand($sql$
        with keyless as materialized (
            -- A full join is never a nested loop, however few such keys the planner expects.
            select b.id, s.key is not null as is_there
            from (select id, key from @bases where key between $1 and $1 || 'z' and is_current) b
            full join @staged s using (key)
        ), back as (
            update accession.questions q set closed_by = accession.current_import()
            from keyless k
            where q.record_id = k.id and k.is_there and q.kind = 'missing_from_source' and q.closed_by is null)
        insert into new_questions (kind, relation, record_id, field, found)
        select 'missing_from_source', '@relation', id, 'id', $2
        from keyless where not is_there and accession.record('@relation', id) is not null
    $sql$, of_relation) using prefix, collection;
end $$;

create function accession.missing_from_source_holds(q accession.questions, stored jsonb) returns boolean
language sql immutable as $$
    select true
$$;

create function accession.missing_from_source_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format('Its row has no key and is no longer in "%s"; it was changed or removed.', q.found),
        format('Answer "keep", or "take" to delete the %s.', accession.noun(q.relation)), '{keep, take}')
$$;

create procedure accession.answer_missing_from_source(options accession.import_options)
language sql as $$
    with forbidden as (
        delete from given_answers where (q).kind = 'missing_from_source' and word = 'take' and not options.may_delete
        returning row_no, line)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, 'the inbox takes answers that delete only with the setting allow_deletes on' from forbidden;

    insert into corrections_due (relation, action, id)
    select (q).relation, 'delete', (q).record_id from given_answers where (q).kind = 'missing_from_source' and word = 'take';
$$;
