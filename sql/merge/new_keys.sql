-- Giving stored records other keys, as a step of the merge that changes nothing else.

-- A source_ref is unique at every moment, so records cannot trade theirs in one statement. Those that
-- hold one which the step gives to another go by their ids meanwhile. Other programs' foreign keys
-- can follow that, as they could not follow a null.
create procedure accession.make_way(of_relation text, of_step integer, taken integer, is_undoing boolean)
language plpgsql set enable_seqscan = off as $$
declare
    mask integer := accession.field_mask(of_relation, 'source_ref');
begin
    if taken & mask = 0 then
        return;
    end if;
    execute accession.expand($sql$
        with move as materialized (
            select v.id, case when $3 then v.source_ref else b.source_ref end as held,
                   case when $3 then b.source_ref else v.source_ref end as wanted
            from @bases v, lateral (select source_ref from @bases where (id, step) = (v.id, v.previous_step) offset 0) b
            where v.step = $1 and v.taken & $2 <> 0
        ), contested as (
            select held from move intersect select wanted from move)
        update @relation r set source_ref = r.id::text where r.source_ref = any (array(table contested))
    $sql$, of_relation) using of_step, mask, is_undoing;
end $$;

-- Carries out the work table "key_moves". The source_ref follows, unless it has been edited by hand.
create procedure accession.move_keys(of_relation text)
language plpgsql set enable_nestloop = on as $$
declare
    this_step integer := accession.next_step();
    mask integer := accession.field_mask(of_relation, 'source_ref');
    moved bigint;
begin
    execute accession.expand($sql$
        insert into @bases (id, step, previous_step, row_no, action, is_current, key, collection, fingerprint,
                            changed, taken, conflicts, source_ref,
                            [[columns,: @column]] [[lists: , @list]] [[notes: , @column]])
        select b.id, $1, b.step, m.row_no, 'changed', true, m.key, b.collection, b.fingerprint,
               changed.mask, case when r.id is not null and r.source_ref is not distinct from b.source_ref
                                  then changed.mask else 0 end, 0,
               new_ref, [[columns,: b.@column]] [[lists: , b.@list]] [[notes: , b.@column]]
        from (select * from key_moves order by id offset 0) m
        cross join lateral (select * from @bases where id = m.id and is_current offset 0) b
        left join lateral (select id, source_ref from @relation where id = m.id for update) r on true
        cross join accession.source_ref_of(m.key, false) new_ref
        cross join lateral (select case when new_ref is distinct from b.source_ref then $2 else 0 end) changed (mask)
    $sql$, of_relation, ~ mask) using this_step, mask;
    get diagnostics moved = row_count;
    perform accession.log_merge_step(of_relation, this_step);
    if accession.is_many(moved) then
        execute accession.expand('analyze (skip_locked) @bases (step, action, is_current, key)', of_relation);
    end if;
    call accession.update_records(of_relation, this_step);
    call accession.note_what_was_stored(of_relation, this_step);
end $$;

-- The first of KEY~2, KEY~3 and so on that neither the archive nor the staged rows have.
create function accession.free_key(of_relation text, taken_key text) returns text
language plpgsql stable as $$
declare
    candidate text;
    is_staged boolean;
begin
    for n in 2 .. 2147483647 loop
        candidate := taken_key || '~' || n;
        continue when coalesce(accession.former_id(of_relation, candidate),
                               accession.find(of_relation, candidate)) is not null;
        execute format('select exists (select from %I where key = $1)', 'staged_' || of_relation)
        into is_staged using candidate;
        exit when not is_staged;
    end loop;
    return candidate;
end $$;
