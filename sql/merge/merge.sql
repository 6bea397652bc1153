-- The three-way merge, for every kind, between what was last imported (the base), what the file
-- says (theirs) and what the database holds (ours).
--
-- It takes the work table staged_RELATION, in which "id" says which record a row is; see
-- rules/identity.sql. A row without one is new: it has no base, and all of it is taken.
--
-- One pass compares the three and writes a new version of each base that the file has changed.
-- The records are then written from those versions. A version and the one before it are also the
-- journal, which undo_merge.sql reads.

-- Whether so many rows are worth a step whose cost is mostly fixed, such as gathering statistics.
create function accession.is_many(rows bigint) returns boolean
language sql immutable as $$
    select rows >= 10000
$$;

-- Whether the row "s" says anything that its base "b" does not.
create function accession.news_test() returns text
language sql immutable as $$
    select '(s.is_news or (b.fingerprint is null and s.fingerprint is not null)
             [[fields: or @is_changed]] [[lists: or @is_changed]])'
$$;

-- Each staged row "s" with its base "b" and its record "r", looked up row by row. The tests on "s"
-- alone spare a new row the look-ups; "offset 0" keeps the planner from scanning a whole table.
-- If all rows are new, "b" and "r" are constants, and the planner drops all that is compared with them.
create function accession.three_sides(are_all_new boolean default false) returns text
language sql immutable as $$
    select case when are_all_new then
        '@staged s cross join (select (null::@bases).*) b cross join (select (null::@relation).*) r'
    else
        '@staged s
         left join lateral (select * from @bases
                            where s.base_id is not null and id = s.id and is_current offset 0) b on true
         left join lateral (select * from @relation where s.id is not null and id = s.id offset 0) r on true'
    end
$$;

create procedure accession.write_versions(of_relation text, this_step integer, block text, are_all_new boolean)
language plpgsql as $$
begin
    execute accession.expand($sql$
        insert into @bases (
            id, step, previous_step, row_no, action, is_current, key, collection, fingerprint, changed, taken,
            conflicts, was, [[columns,: @column]] [[lists: , @list]] [[notes: , @column]])
        select accession.record_id(s.id, s.new_id, $2, s.row_no), $1, b.step,
               case when s.id is not null then s.row_no end,
               case when s.id is null then 'created' else 'changed' end::accession.version_action, true,
               coalesce(s.key, b.key), coalesce(s.collection, b.collection), coalesce(s.fingerprint, b.fingerprint),
               case when s.id is not null then 0 [[fields: | case when @is_changed then @mask else 0 end]] end,
               case when s.id is not null
                    then 0 [[fields: | case when @is_changed and @is_taken then @mask else 0 end]] end,
               case when s.id is not null
                    then 0 [[fields: | case when @is_changed and @is_conflict then @mask else 0 end]] end,
               case when s.id is not null then nullif(jsonb '{}' [[fields: || coalesce(@was, '{}')]], '{}') end,
               [[columns,: @next]]
               [[lists: , coalesce(s.@list, b.@list)]]
               [[notes: , coalesce(s.@column, b.@column)]]
        from $sql$ || accession.three_sides(are_all_new)
             || ' @joins where s.id is null or ' || accession.news_test(), of_relation)
    using this_step, block;
end $$;

-- The planner knows nothing of a step that has just been written, nor of a table that has just
-- grown. Without sequential scans, these statements and the checks of foreign keys stay linear.
create procedure accession.create_records(of_relation text, this_step integer, expected bigint)
language plpgsql set enable_seqscan = off as $$
declare
    written bigint;
begin
    execute accession.expand($sql$
        insert into @relation (id, [[columns,: @column]])
        select id, [[columns,: @column]] from @bases where step = $1 and action = 'created'
    $sql$, of_relation) using this_step;
    get diagnostics written = row_count;
    call accession.check_written(of_relation, written, expected);
end $$;

create procedure accession.update_records(of_relation text, this_step integer)
language plpgsql set enable_seqscan = off as $$
declare
    taken_anywhere integer;
    expected bigint;
    written bigint;
begin
    execute accession.expand($sql$
        with replaced as (
            update @bases b set is_current = false
            from @bases v where v.step = $1 and (b.id, b.step) = (v.id, v.previous_step))
        select bit_or(taken), count(*) from @bases where step = $1 and taken <> 0
    $sql$, of_relation) into taken_anywhere, expected using this_step;
    if expected = 0 then
        return;
    end if;

    call accession.make_way(of_relation, this_step, taken_anywhere, is_undoing => false);
    execute accession.expand($sql$
        with updated as (
            update @relation r
            set [[columns,: @column = case when v.taken & @mask <> 0 then @written else r.@column end]]
                [[counter: , @column = r.@column + 1]]
            from @bases v where v.step = $1 and v.taken <> 0 and r.id = v.id
            returning v.row_no)
        insert into row_outcomes select row_no, 'updated' from updated
    $sql$, of_relation, taken_anywhere) using this_step;
    get diagnostics written = row_count;
    call accession.check_written(of_relation, written, expected);
end $$;

-- Merges the staged rows. New records that have no "new_id" are numbered within "block".
create procedure accession.merge(of_relation text, block text default null)
language plpgsql as $$
declare
    this_step integer;
    staged record;
begin
    -- One look at the rows spares the steps that they give nothing to do.
    execute accession.expand($sql$
        select count(*) filter (where id is null) as new, count(row_no) filter (where id is null) as new_in_file,
               count(id) filter (where is_deleted is not true) as known, count(*) filter (where is_deleted) as deleted,
               array[ [[lists,: case when bool_or(id is null and cardinality(@list) > @skipped) then '@list' end]] ]::text[]
                   as new_lists,
               array[ [[lists,: case when bool_or(id is not null and @list is not null) then '@list' end]] ]::text[]
                   as known_lists
        from @staged
    $sql$, of_relation) into staged;

    if staged.deleted > 0 then
        call accession.ask_about_deleted_records(of_relation);
        execute accession.expand('delete from @staged where is_deleted', of_relation);
    end if;
    if staged.new + staged.known = 0 then
        return;
    end if;

    this_step := accession.next_step();
    call accession.write_versions(of_relation, this_step, block, are_all_new => staged.known = 0);
    if not accession.log_merge_step(of_relation, this_step) then
        return;
    end if;

    -- Without statistics, the planner would look up each link's word on its own.
    if accession.is_many(staged.new + staged.known) then
        execute accession.expand('analyze (skip_locked) @bases (step, action, is_current, key)', of_relation);
    end if;

    -- New records first, since a changed tag may get a new one as its parent.
    if staged.new > 0 then
        call accession.create_records(of_relation, this_step, staged.new);
        call accession.create_links(of_relation, this_step, staged.new_lists);
        insert into row_tally (created) values (staged.new_in_file);
    end if;
    if staged.known > 0 then
        call accession.update_records(of_relation, this_step);
        call accession.update_links(of_relation, this_step, staged.known_lists);
        call accession.ask_edit_conflicts(of_relation, this_step);
    end if;
    call accession.note_what_was_stored(of_relation, this_step);
end $$;
