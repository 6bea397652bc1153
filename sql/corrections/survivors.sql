-- What the merges of persons and of documents share.

create function accession.record_by_ref(relation text, ref text) returns uuid
language sql stable as $$
    select case relation when 'persons' then accession.person_by_ref(ref) else accession.document_by_ref(ref) end
$$;

-- Gives each merge its survivor, following chains such as A into B and B into C to their end.
create procedure accession.resolve_survivors()
language sql as $$
    with recursive hop as (
        select id, accession.record_by_ref(relation, merge_into) as next from corrections_due where action = 'merge'
    ), chain as (
        select id, next, 1 as length from hop
        union all
        select chain.id, hop.next, length + 1 from chain join hop on hop.id = chain.next and hop.next is not null
        where chain.next <> chain.id and length < 64)
    update corrections_due c set survivor_id = last.next
    from (select distinct on (id) id, next from chain order by id, length desc) last where last.id = c.id;

    with faulty as (
        delete from corrections_due
        where action = 'merge'
          and (survivor_id is null
               or survivor_id in (select id from corrections_due where action = 'delete' or survivor_id is not null))
        returning *)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, case
        when accession.record_by_ref(relation, merge_into) is null
            then format(accession._('no %s has the source_ref or id "%s"'), accession.noun(relation), merge_into)
        when survivor_id = id then format(accession._('"%s" cannot be merged into itself'), key)
        else format(accession._('"%s" does not survive this file, so nothing can be merged into it'), merge_into) end
    from faulty;
$$;

-- Makes the rows of a table that refer to a merged record refer to the survivor. Where the record
-- is part of their key they are copied, and the old ones go with the record. Twins have
-- their own links merged already.
create procedure accession.move_references(of_relation text, referrer regclass, column_name text, target_name text)
language plpgsql as $$
declare
    f record := accession.row_parts(referrer);
    source text := format('%I p, %1$I survivor, corrections_due c
                           where c.action = ''merge'' and p.id = c.id and survivor.id = c.survivor_id and t.%I = p.%I
                             and (c.is_joined and %L) is not true',
                          of_relation, column_name, target_name,
                          referrer::text in (select link_table from accession.merged_lists where relation = of_relation));
    is_copied boolean := exists (select from accession.columns_of(referrer) where is_key and name = column_name);
    moved jsonb[];
    count bigint;
begin
    if f.matches is null then
        execute format('update %s t set %I = survivor.%I from %s', referrer, column_name, target_name, source);
        get diagnostics count = row_count;
        if count > 0 then
            call accession.journal_lost_rows(referrer);
        end if;
        return;
    end if;

    execute format('select array(select (%s - $1) || jsonb_build_object(%L, survivor.%I) from %s t, %s for update of t)',
                   case when is_copied then f.image_of_t else f.key_of_t end, column_name, target_name, referrer, source)
    into moved using array(select name from accession.columns_of(referrer) where is_serial and not is_key);
    perform accession.write_rows(referrer, case when is_copied then 'insert' else 'update' end, moved);
end $$;
