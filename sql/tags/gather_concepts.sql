-- Takes "staged" SKOS statements and leaves "concepts", one row for each.

alter table staged rename to statements;
analyze statements;

create temp table concepts as
with concept as (
    -- Only concepts are broader and narrower, so one with a label need not say what it is.
    select key, min(row_no) as first, min(line) as line
    from statements
    left join (select distinct unnest(array[key, object]) as key, true as is_linked
               from statements where predicate = 'broader') linked using (key)
    where predicate = 'concept' or (predicate = 'label' and is_linked)
    group by key, case when key = '' then row_no end
), label as (
    -- Without the wanted language, the choice must not depend on the order of the file.
    select distinct on (key) key, object as name
    from statements
    where predicate = 'label' and object <> ''
    order by key, (lower(language) = lower(accession.option('language'))) is true desc,
             (split_part(lower(language), '-', 1) = lower(accession.option('language'))) is true desc,
             coalesce(language, '') collate "C", object
), broader as (
    select s.key, array_agg(distinct s.object order by s.object) as parents
    from statements s left join concept c on c.key = s.object
    where s.predicate = 'broader' and (c.key is not null or accession.find('tags', s.object) is not null)
    group by s.key
)
select row_number() over (order by first)::integer as row_no, line, key,
       coalesce(name, substring(key from '([^/#]+)[/#]*$'), key) as name, parents
from concept left join label using (key) left join broader using (key);
