-- What was last imported for a record, apart from merging: looking it up, and letting go of it.
--
-- Bases are kept in versions. A step adds one and marks the one before as no longer current; undo
-- does the reverse. Versions stay, so that a past import can be shown; only those of records whose
-- creation is undone go with them.

-- Makes a step that has written versions part of the current import. False if it has written none.
create function accession.log_merge_step(of_relation text, this_step integer) returns boolean
language plpgsql set enable_seqscan = off as $$
declare
    logged bigint;
begin
    execute accession.expand($sql$
        insert into accession.merge_steps (step, import_id, relation)
        select $1, accession.current_import(), '@relation' where exists (select from @bases where step = $1)
    $sql$, of_relation) using this_step;
    get diagnostics logged = row_count;
    return logged > 0;
end $$;

-- Takes their bases from the records in "givers". Each goes to the record at the same place in
-- "heirs", in place of its own; one that has no heir is forgotten, so that its key is new again.
create procedure accession.retire_bases(of_relation text, givers uuid[], heirs uuid[] default '{}')
language plpgsql set enable_seqscan = off as $$
declare
    this_step integer;
begin
    if coalesce(givers, '{}') = '{}' then
        return;
    end if;
    this_step := accession.next_step();
    execute accession.expand($sql$
        with retired as (
            update @bases set is_current = false where id = any ($2 || $3) and is_current returning *
        ), forgotten as (
            insert into @bases (id, step, previous_step, action, is_current, key)
            select id, $1, step, 'forgotten', false, key from retired
            where id not in (select unnest(array_remove($3, null))))
        insert into @bases (id, step, previous_step, action, is_current, taken, key, collection, fingerprint,
                            [[columns,: @column]] [[lists: , @list]])
        select move.heir, $1, own.step, 'changed', true, 0, b.key, b.collection, b.fingerprint,
               [[columns,: b.@column]] [[lists: , b.@list]]
        from unnest($2, $3) move (giver, heir)
        join retired b on b.id = move.giver
        left join retired own on own.id = move.heir
        where move.heir is not null
    $sql$, of_relation) using this_step, givers, heirs;
    perform accession.log_merge_step(of_relation, this_step);
end $$;

-- For staged records that are to be made whatever was imported under their keys before.
create procedure accession.free_staged_keys(of_relation text)
language plpgsql as $$
declare
    holders uuid[];
begin
    execute accession.expand('select array_agg(b.id) from @staged s join @bases b on b.key = s.key and b.is_current',
                             of_relation) into holders;
    call accession.retire_bases(of_relation, holders);
end $$;

-- The id that a REF was last imported under, even if its record is gone; else null.
create function accession.former_id(of_relation text, ref text) returns uuid
language plpgsql stable strict set enable_seqscan = off as $$
declare
    found_id uuid;
begin
    execute format('select coalesce((select id from %1$s where key = $1 and is_current),
                                    (select id from %1$s where id = $2 and is_current))', 'accession.base_' || of_relation)
    into found_id using ref, accession.as_uuid(ref);
    return found_id;
end $$;

-- A record's fields as they were last imported, for naming one that is gone.
create function accession.last_imported(of_relation text, record_id uuid) returns jsonb
language plpgsql stable strict set enable_seqscan = off as $$
declare
    fields jsonb;
begin
    execute format('select to_jsonb(b) from %s b where id = $1 and action <> ''forgotten'' order by step desc limit 1',
                   'accession.base_' || of_relation)
    into fields using record_id;
    return fields;
end $$;

-- The columns, as flat() names them, in which a record is not as it was last imported. A scan that
-- has come since is among them.
create function accession.changed_since_import(of_relation text, record_id uuid) returns jsonb
language sql stable as $$
    select coalesce(jsonb_object_agg(name, coalesce(now -> name, 'null')), '{}')
    from accession.flat(accession.record(of_relation, record_id)) now,
         accession.flat(accession.last_imported(of_relation, record_id)) was, jsonb_object_keys(now || was) name
    where coalesce(now -> name, 'null') <> coalesce(was -> name, 'null')
      and (starts_with(name, 'extra.') or name in (select c.name from accession.merged_columns c where relation = of_relation))
$$;

-- What an import's merges did to records, in the form of accession.changes: at most "most" entries
-- for each step, of the records that it "created" or else "changed". Of changes, "only_fields"
-- picks those that took one of these fields.
create function accession.merge_entries(
    of_import integer, wanted accession.version_action, most bigint default null,
    only_relation text default null, only_fields text[] default null)
returns table (step integer, relation text, key jsonb, before jsonb, after jsonb)
language plpgsql stable set enable_seqscan = off as $$
declare
    merge accession.merge_steps;
begin
    for merge in select * from accession.merge_steps m
                 where m.import_id = of_import and m.relation = coalesce(only_relation, m.relation)
    loop
        return query execute accession.expand($sql$
            select $1, '@relation'::text, jsonb_build_object('id', v.id),
                   case when $2 = 'changed' then jsonb_build_object([[columns,: '@name', @before]]) - untaken end,
                   case when $2 = 'changed' then jsonb_build_object([[columns,: '@name', @after]]) - untaken
                        else jsonb_build_object('id', v.id, [[columns,: '@name', v.@column]]) end
            from (select id from (select id from @bases where step = $1 and action = $2
                                  and coalesce(taken, -1) & $4 <> 0 offset 0) step order by id limit $3) first
            join @bases v on (v.id, v.step) = (first.id, $1)
            left join @bases b on (b.id, b.step) = (v.id, v.previous_step)
            cross join lateral (select array[ [[columns,: case when v.taken & @mask = 0 then '@name' end]] ]) names (untaken)
        $sql$, merge.relation)
        using merge.step, wanted, most,
              (select bit_or(1 << f.bit) from accession.merged_fields f
               where f.relation = merge.relation and (f.field = any (only_fields)) is not false);
    end loop;
end $$;
