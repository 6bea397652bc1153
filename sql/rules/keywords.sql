-- Keywords that a cell separates otherwise than by "|": by semicolons and line ends, and by commas where
-- the parts are tags or stand alone elsewhere in the column. What is a tag as a whole is never split.

create function accession.is_tag(word text) returns boolean
language plpgsql stable strict set enable_seqscan = off as $$
begin
    return accession.find('tags', $1) is not null
           or exists (select from tags t where accession.fold(t.name) = accession.fold($1));
end $$;

-- Puts the parts in the place of such words, in "staged_words" and in the rows' lists. Each part is a word
-- of its own, since no list may have one word twice.
create procedure accession.split_keywords()
language plpgsql as $$
begin
    if not exists (select from staged_words where is_tag and name ~ '[;,\n]') then
        return;
    end if;
    update staged_words set name = translate(name, E'\n', ' ')
    where is_tag and strpos(name, E'\n') > 0 and accession.is_tag(translate(name collate "default", E'\n', ' '));

    call accession.open_work_tables('keyword_parts');
    with entry as materialized (
        select w.id, w.first_row, w.name as whole, btrim(e.name) as name, e.nth
        from staged_words w, unnest(case when w.name ~ '[;\n]' and not accession.is_tag(w.name collate "default")
                                         then regexp_split_to_array(w.name collate "default", '[;\n]')
                                         else array[w.name collate "default"] end) with ordinality e (name, nth)
        where w.is_tag
    ), piece as (
        select id, nth, btrim(p.name) as name, p.place
        from entry, string_to_table(entry.name, ',') with ordinality p (name, place)
        where strpos(entry.name, ',') > 0 and not accession.is_tag(entry.name)
    ), listed as (
        select id, nth, array_agg(name order by place) as names from piece where name <> '' group by id, nth
        having bool_and(accession.fold(name) in (select accession.fold(name) from entry) or accession.is_tag(name)))
    insert into keyword_parts
    select id, (select max(id) from staged_words) + row_number() over (order by id, nth, place), first_row, part.name
    from entry left join listed using (id, nth), unnest(coalesce(names, array[entry.name])) with ordinality part (name, place)
    where part.name <> '' and part.name <> whole collate "default";
    if not found then
        return;
    end if;
    analyze keyword_parts;

    update staged_documents s set tags = l.tags
    from (select row_no, array_agg(coalesce(p.part, e.word) order by e.slot, p.part) as tags
          from staged_documents cross join unnest(tags) with ordinality e (word, slot) left join keyword_parts p using (word)
          group by row_no having count(p.part) > 0) l
    where l.row_no = s.row_no;
    delete from staged_words where id in (select word from keyword_parts);
    insert into staged_words (id, first_row, is_tag, name) select part, first_row, true, name from keyword_parts;
end $$;
